using System.ComponentModel;
using Giotto.Kernel;
using Giotto.Lf;

namespace Giotto.CompilerServices;

/// <summary>An LF module. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class LfDefinition : ModuleDefinition
{
    /// <summary>Names the module.</summary>
    protected LfDefinition(string name)
        : base(name)
    {
    }

    internal LfModuleCode Code => field ??= CreateCode();

    internal override IEnumerable<ModuleDefinition> Dependencies => Code.Imports.Select(import => import.Module);

    internal override void Load(Machine machine, List<Kernel.Component> components) =>
        components.Add(new LfProgram(this, machine));

    internal void Bind(LfLinker link) => CreateGlue(link);

    /// <summary>The module's actions and tables.</summary>
    protected abstract LfModuleCode CreateCode();

    /// <summary>Gets the instance of the module's class for one machine.</summary>
    protected abstract void CreateGlue(LfLinker link);
}

/// <summary>Gives an LF module the instance of its class. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class LfLinker : Linker
{
    internal LfLinker(LfProgram program)
        : base(program)
    {
    }
}
