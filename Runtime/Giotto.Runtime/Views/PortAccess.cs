using System.ComponentModel;
using System.Runtime.InteropServices;
using Giotto.Views;

namespace Giotto.CompilerServices;

/// <summary>A module's ports by id. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PortAccess
{
    private readonly PortStore _store;
    private readonly string _module;
    private object? _view;

    internal PortAccess(PortStore store, string module)
    {
        _store = store;
        _module = module;
    }

    /// <summary>The index of the current mode.</summary>
    public int Mode => _store.Mode(_module);

    /// <summary>Whether the module is an instance, whose inputs belong to their sources.</summary>
    internal bool IsInstance { get; init; }

    /// <summary>The ports of one of the module's instances.</summary>
    public PortAccess Instance(string name) => _store.Has($"{_module}.{name}")
        ? new PortAccess(_store, $"{_module}.{name}") { IsInstance = true }
        : throw new InvalidOperationException($"The instance '{_module}.{name}' runs on another node.");

    /// <summary>This access, if the template's inputs can be set through it.</summary>
    public PortAccess Inputs() => IsInstance
        ? throw new InvalidOperationException(
            $"An input of the instance '{_module}' is only another name for its source. "
            + "Set that, or start the template alone.")
        : this;

    /// <summary>The access to the state of the module's tasks, which also sets their outputs.</summary>
    public PortAccess Tasks() => new(_store.Tasks, _module);

    /// <summary>Reads a port.</summary>
    public T Get<T>(int port) => _store.Find(_module, port).Get<T>();

    /// <summary>Reads a port of an opaque type in its place, since a copy may not fit the caller's stack.</summary>
    public ref readonly T GetLarge<T>(int port) => ref ((Port<T>)_store.Find(_module, port)).Current;

    /// <summary>Overrides a sensor.</summary>
    public void Set<T>(int port, T value) => _store.Set(_module, port, in value);

    /// <summary>Overrides a sensor, with no copy on the caller's stack.</summary>
    public void SetLarge<T>(int port, in T value) => _store.Set(_module, port, in value);

    /// <summary>Raises an event.</summary>
    public void Raise<T>(int id, T value)
        where T : unmanaged => _store.Raise(_module, id, MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    /// <summary>Raises the event of a send or a receive on an LF port, and waits for a process to take part.</summary>
    public Task<TResult> Meet<TMessage, TResult>(int id, TMessage message, Func<TMessage, TResult> convert)
        where TMessage : unmanaged => Meet(id, message, convert, CancellationToken.None);

    /// <summary>The same, but the offer is withdrawn if the token is canceled before a process takes part.</summary>
    public Task<TResult> Meet<TMessage, TResult>(
        int id, TMessage message, Func<TMessage, TResult> convert, CancellationToken cancellationToken)
        where TMessage : unmanaged
    {
        var call = new HostCall<TMessage, TResult>(convert, _store.HostCalls.Continuations, cancellationToken);
        if (cancellationToken.CanBeCanceled)
        {
            call.Registration = cancellationToken.UnsafeRegister(GiveUp, call);
        }

        if (_store.HostCalls.Add(_module, id, MemoryMarshal.AsBytes(new ReadOnlySpan<TMessage>(in message)), call))
        {
            _store.AfterRaise?.Invoke();
        }

        return call.Task;
    }

    /// <summary>The typed view of these ports, created once.</summary>
    public T View<T>(Func<PortAccess, T> create)
        where T : class => (T)(_view ??= create(this));

    private void GiveUp(object? call)
    {
        if (_store.HostCalls.GiveUp((HostCall)call!))
        {
            _store.AfterRaise?.Invoke();
        }
    }
}
