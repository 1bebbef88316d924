using System.ComponentModel;
using Giotto.Views;

namespace Giotto.CompilerServices;

/// <summary>A module's ports by id. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class PortAccess
{
    private readonly PortStore _store;
    private readonly string _module;

    internal PortAccess(PortStore store, string module) => (_store, _module) = (store, module);

    /// <summary>The index of the current mode.</summary>
    public int Mode => _store.Mode(_module);

    /// <summary>Reads a port.</summary>
    public T Get<T>(int port) => _store.Get<T>(_module, port);

    /// <summary>Overrides a sensor.</summary>
    public void Set<T>(int port, T value) => _store.Set(_module, port, value);
}
