using Giotto.Compiler.Analysis;
using Giotto.Text;

namespace Giotto.Cli.Reports;

/// <summary>A module, or all instances of a template that have the same timing. A report describes it once.</summary>
internal sealed record ModuleKind(IReadOnlyList<TimedModule> Members)
{
    public TimedModule First => Members[0];

    /// <summary>Null unless its members are instances.</summary>
    public string? Template => First.Origin.Parent is null ? null : First.Code.Name;

    /// <summary>Such as <c>Rover.left and Rover.right (Wheel)</c>.</summary>
    public string Title
    {
        get
        {
            var names = Members.Count > 2
                ? $"{First.Name} and {Wording.Number(Members.Count - 1)} more"
                : Wording.Join(Members.Select(member => member.Name), "and");
            return Template is null ? names : $"{names} ({Template})";
        }
    }

    /// <summary>Those that have modes.</summary>
    public static List<ModuleKind> In(TimingModel model) => [.. model.Modules
        .Where(module => module.Modes.Count > 0)
        .GroupBy(module => module.Code, (_, members) => new ModuleKind([.. members]))];
}
