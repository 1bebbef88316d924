using System.ComponentModel;

namespace Giotto.CompilerServices;

/// <summary>
/// An output or state port: the task works on a private copy, which its termination publishes. For generated code only.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TaskPort<T> : Port<T>
{
    private T _private;
    private T _saved;
    private bool _isHeld;

    internal TaskPort() => _private = _saved = Value;

    /// <summary>The task's own copy.</summary>
    public ref T Private => ref _private;

    /// <summary>Shows the private copy to others.</summary>
    public void Publish() => Value = _private;

    /// <summary>Sets the private copy for the task's next run.</summary>
    public void Assign(T value) => (_isHeld ? ref _saved : ref _private) = value;

    /// <inheritdoc/>
    public override void Initialize(T value) => Value = _private = value;

    internal override void PublishPrivate() => Publish();

    internal override void WritePrivate(ValueText text)
    {
        var value = _private;
        Format(text, ref value);
    }

    internal override void Save() => _saved = _private;

    internal override void Hold() => _isHeld = true;

    internal override void Restore()
    {
        _private = _saved;
        _isHeld = false;
    }
}
