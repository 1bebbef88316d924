using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>A program straight from the compiler, with no C#: its tasks run as F code.</summary>
internal sealed class InterpretedProgram(XModule code) : XgDefinition(code.Name, 0)
{
    internal override void Load(Machine machine, List<Component> components) =>
        components.Add(new XgProgram(this, code, machine));

    protected override void CreateGlue(XgLinker link)
    {
    }
}
