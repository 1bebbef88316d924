using Giotto.Kernel;

namespace Giotto;

/// <summary>A compiled module that a machine can run. The build generates one for each timing file.</summary>
public abstract class ModuleDefinition
{
    private protected ModuleDefinition(string name) => Name = name;

    /// <summary>The module's full name.</summary>
    public string Name { get; }

    /// <summary>The modules that must run with this one.</summary>
    internal abstract IEnumerable<ModuleDefinition> Dependencies { get; }

    internal virtual bool IsSameAs(ModuleDefinition other) => GetType() == other.GetType();

    /// <summary>Adds what runs of it. That is one component, except for TDL's templates and instances.</summary>
    internal abstract void Load(Machine machine, List<Component> components);
}

/// <summary>The C# class of a module. The build adds this interface to it.</summary>
public interface IModule
{
    /// <summary>The compiled module.</summary>
    static abstract ModuleDefinition Definition { get; }
}
