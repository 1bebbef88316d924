using Giotto.CompilerServices;

namespace Giotto.Easm;

/// <summary>A program straight from the assembler. Whatever C# it has, <paramref name="bind"/> links.</summary>
internal sealed class InterpretedMachine(EModule code, Action<EasmLinker>? bind = null) : EasmDefinition(code.Name, 0)
{
    internal override EModule ReadCode() => code;

    internal override bool IsSameAs(ModuleDefinition other) =>
        other is InterpretedMachine built && EasmFile.KeyOf(built.ReadCode()) == EasmFile.KeyOf(code);

    protected override void CreateGlue(EasmLinker link) => bind?.Invoke(link);
}
