using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.CompilerServices;

/// <summary>Gives generated code the instance of its module's class. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class Linker
{
    private readonly Kernel.Component _component;
    private Type? _missing;

    private protected Linker(Kernel.Component component) => _component = component;

    /// <summary>The instance that the caller supplied, or else the one that <paramref name="create"/> constructs.</summary>
    public T Functions<T>(Func<Linker, T?> create)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(create);
        if (_component.Machine.Surroundings.IsMirror || _component.IsStandIn)
        {
            // Glue only stores the instance until it runs.
            return null!;
        }

        var calls = _component.Machine.Calls;
        calls.Enter(new UserFunction(_component, "constructor"));
        _component.Functions = _component.Machine.Surroundings.Supply(typeof(T));
        if (_component.Functions is null)
        {
            _component.Functions = create(this) ?? throw RunErrors.CannotCreate(_component.Name, typeof(T).Name, _missing);
            _component.OwnsFunctions = true;
        }
        else if (_component.Parent is not null && !SuppliedToInstances().Add(_component.Functions))
        {
            _component.Functions = null;
            throw ParameterErrors.SharedObject(_component.Name, typeof(T).Name);
        }

        calls.Leave();
        return (T)_component.Functions;
    }

    /// <summary>Finds an argument for a constructor.</summary>
    public bool TryGet<T>([MaybeNullWhen(false)] out T service)
    {
        var found = _component.Machine.Surroundings.Supply(typeof(T));
        _missing = found is null ? typeof(T) : _missing;
        service = found is null ? default : (T)found;
        return found is not null;
    }

    /// <summary>
    /// For a constructor that asks for it, the way to set a module's sensors and raise its events from any thread.
    /// </summary>
    public ModuleView<T> Inputs<T>()
        where T : IModule
    {
        var machine = _component.Machine;
        var isOwnTemplate = _component.Parent is not null && _component.DefinitionName == T.Definition.Name;
        var instance = isOwnTemplate ? _component.Name : null;
        if (machine.Find(instance ?? T.Definition.Name) is { } target && !machine.Runs(target.Name))
        {
            throw RunErrors.NotTransparent(
                machine.Surroundings.PlacementFile!,
                $"The class of '{_component.Name}' feeds '{target.Name}', which is on another node. That takes zero time, in which no value can travel. "
                + "Put both on one node.");
        }

        machine.IsOpen = true;
        return new ModuleView<T>(new InputPorts(machine.Surroundings.Get<Mailbox>(), machine.Runs), instance);
    }

    /// <summary>Finds an optional argument for a constructor.</summary>
    public T GetOr<T>(T fallback) => _component.Machine.Surroundings.Supply(typeof(T)) is T found ? found : fallback;

    private HashSet<object> SuppliedToInstances() =>
        _component.Machine.Surroundings.Get(() => new HashSet<object>(ReferenceEqualityComparer.Instance));
}
