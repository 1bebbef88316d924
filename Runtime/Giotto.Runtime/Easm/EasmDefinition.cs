using System.ComponentModel;
using Giotto.Easm;
using Giotto.Kernel;

namespace Giotto.CompilerServices;

/// <summary>An E machine program. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class EasmDefinition : ModuleDefinition
{
    private readonly int _key;

    /// <summary>Names the program, with the key of the E code that its glue was generated for.</summary>
    protected EasmDefinition(string name, int key)
        : base(name) => _key = key;

    internal override IEnumerable<ModuleDefinition> Dependencies => [];

    internal override void Load(Machine machine, List<Kernel.Component> components) =>
        components.Add(new EasmProgram(this, ReadCode(), machine));

    internal virtual EModule ReadCode() =>
        ECodeResource.Load(this, EasmFile.Read, code => code.Name, (code, _) => EasmFile.KeyOf(code) == _key);

    internal void Bind(EasmLinker link) => CreateGlue(link);

    /// <summary>Links the glue for one machine.</summary>
    protected abstract void CreateGlue(EasmLinker link);
}
