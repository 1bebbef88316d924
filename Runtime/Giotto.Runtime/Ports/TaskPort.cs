using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace Giotto.CompilerServices;

/// <summary>
/// An output or state port: the task works on a private copy, which its termination publishes. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TaskPort<T> : Port<T>
{
    // An object holds less than 128 MiB, so the third copy has one of its own.
    private readonly StrongBox<T> _saved = new();
    private T _private;
    private bool _isHeld;

    internal TaskPort()
    {
        _private = Current;
        _saved.Value = Current;
    }

    /// <summary>The task's own copy.</summary>
    public ref T Private => ref _private;

    /// <summary>The place of the private copy for the task's next run.</summary>
    public ref T Next => ref _isHeld ? ref _saved.Value! : ref _private;

    /// <summary>Shows the private copy to others.</summary>
    public void Publish() => Current = _private;

    /// <summary>Sets the private copy for the task's next run.</summary>
    public void Assign(T value) => Next = value;

    /// <inheritdoc/>
    public override void Initialize(T value) => Value = _private = value;

    /// <summary>Sets every copy, so that the value stays whatever becomes of a run that is under way.</summary>
    internal void Preset(in T value)
    {
        Current = value;
        _private = value;
        _saved.Value = value;
    }

    internal override void CopyNextTo(Port other) => ((Port<T>)other).Current = Next;

    internal override void PublishPrivate() => Publish();

    internal override void CopyPrivateTo(Port other) => ((Port<T>)other).Current = _private;

    internal override Port CreateTwin() => new TaskPort<T> { Name = Name, Format = Format };

    internal override void CopyPrivateFrom(Port twin) => _private = ((TaskPort<T>)twin)._private;

    internal override void CopyPrivateFromValue(Port other) => _private = ((Port<T>)other).Current;

    internal override void Save() => _saved.Value = _private;

    internal override void Hold() => _isHeld = true;

    internal override void Restore()
    {
        _private = _saved.Value!;
        _isHeld = false;
    }
}
