using System.ComponentModel;
using Giotto.CompilerServices;
using Giotto.Views;

namespace Giotto;

/// <summary>
/// Typed access to a module.
/// The build adds the property <c>Module</c>, with one member for each port and one for the mode.
/// The method <c>Ports()</c> gives the same, and needs no C# 14.
/// </summary>
/// <typeparam name="T">The module's class.</typeparam>
public class ModuleView<T>
    where T : IModule
{
    private readonly PortStore _store;

    internal ModuleView(PortStore store, string? instance = null)
    {
        var name = instance ?? T.Definition.Name;
        _store = store.Has(name)
            ? store
            : throw new InvalidOperationException(
                $"Module '{name}' is not part of this run. Add it with MachineOptions.Include. "
                + "The instances of a template are properties of their parent's Module.");
        Access = new PortAccess(store, name) { IsInstance = instance is not null };
    }

    /// <summary>For generated code only.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public PortAccess Access { get; }

    /// <summary>The same access to another module of the run.</summary>
    public ModuleView<TOther> Of<TOther>()
        where TOther : IModule => new(_store);
}

/// <summary>The ports and modes of all modules as they were at the end of one instant.</summary>
/// <typeparam name="T">The class of the module that the property <c>Module</c> shows.</typeparam>
public sealed class Snapshot<T> : ModuleView<T>
    where T : IModule
{
    internal Snapshot(PortStore store, long time)
        : base(store) => Time = TimeSpan.FromMicroseconds(time);

    /// <summary>The logical time of that instant.</summary>
    public TimeSpan Time { get; }
}
