using Giotto.Cli.Projects;
using Giotto.Compiler.Tdl.Checking;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;
using Giotto.Tdl;
using static Giotto.Text.Wording;

namespace Giotto.Cli.Lsp.Features;

/// <summary>Says in sentences when the modes and activities of one module happen. For a template, that is for each instance.</summary>
internal sealed class Timings(ProjectSnapshot project, ModuleUnit unit)
{
    private const int MostNames = 4;

    private List<ProgramModule>? _instances;

    private List<ProgramModule> Instances => _instances ??= unit.Scope.IsTemplate ? FindInstances() : [];

    public IEnumerable<string> Of(ModeSymbol mode)
    {
        static string Say(long period) => $"Its period is {Time(period)}.";

        return Instances.Count > 0 ? ForEachInstance(mode.Name, code => Say(code.Period))
            : unit.Modes[mode.Id].Period > 0 ? [Say(unit.Modes[mode.Id].Period)]
            : [];
    }

    public IEnumerable<string> Of(ModeSyntax mode, ActivitySyntax activity)
    {
        var id = unit.Syntax.Declarations.OfType<ModeSyntax>().TakeWhile(other => !ReferenceEquals(other, mode)).Count();

        // The checked mode has its activities by kind, and only those whose subjects are right.
        var number = mode.Activities.OrderBy(item => item.Kind).Where(HasSubject).ToList().FindIndex(item => ReferenceEquals(item, activity));
        if (number < 0)
        {
            return [];
        }

        string Say(long period, ModeActivity entry) => Sentence(mode.Name.Text, period, entry, activity.Guard is not null);

        if (Instances.Count > 0)
        {
            return ForEachInstance(mode.Name.Text, code => Say(code.Period, code.Activities()[number]));
        }

        var entry = unit.Modes[id].Activities[number].Entry;
        var hasError = unit.Diagnostics.Items.Any(item => item.Problem.IsError
            && item.Span.Start >= activity.Attributes[0].Span.Start
            && item.Span.Start <= activity.Attributes[^1].Value.Span.End);
        var isOpen = unit.Scope.IsTemplate && unit.Scope.Uses.Exists(use => use.Owner == id && use.Quantity switch
        {
            Quantity.Period => true,
            Quantity.Frequency or Quantity.Offset or Quantity.Let => use.Item == number,
            _ => false,
        });
        return isOpen ? ["Its timing depends on the arguments of each instance."]
            : hasError || unit.Modes[id].Period == 0 || entry.Frequency == 0 ? []
            : [Say(unit.Modes[id].Period, entry)];
    }

    private static string Sentence(string mode, long period, ModeActivity entry, bool isGuarded)
    {
        var rhythm = new Rhythm(period, entry.Frequency, entry.Offset);
        var slot = rhythm.IsEven ? Time(rhythm.ShortestSlot) : $"{Time(rhythm.ShortestSlot)} or {Time(rhythm.LongestSlot)}";
        var first = rhythm.At(entry.FirstSlot) is > 0 and var time ? $"first {Time(time)} after its entry" : "first at its entry";
        var when = $"**every {slot}** in mode `{mode}`, {first}{(isGuarded && entry is not ModeSwitch ? ", if the guard holds" : "")}.";
        return entry switch
        {
            Invocation { IsBackground: true } => $"Released {when} It has no LET, and publishes at the first of these times after it has finished.",
            Invocation { Let: { } let } => $"Released {when} Its outputs appear {Time(let)} later.",
            Invocation => $"Released {when} Its outputs appear {slot} later.",
            ModeSwitch { Aborts: true } => $"Tested {when} A switch cancels the tasks that are within their LETs.",
            ModeSwitch => $"Tested {when}",
            _ => $"Set {when}",
        };
    }

    private static string List(List<string> names) =>
        Join(names.Count > MostNames ? names.Take(MostNames - 1).Append($"{Number(names.Count - MostNames + 1)} more") : names, "and");

    private bool HasSubject(ActivitySyntax activity) =>
        activity.Subject.Parts is [var name]
        && (activity.Kind, unit.Scope.Symbols.GetValueOrDefault(name.Text)) is (ActivityKind.Invocation, TaskSymbol)
            or (ActivityKind.Update, PortSymbol { Kind: PortKind.Actuator })
            or (ActivityKind.Switch, ModeSymbol);

    private IEnumerable<string> ForEachInstance(string mode, Func<Mode, string> say) => Instances
        .GroupBy(instance => say(instance.Code.Modes.First(item => item.Name == mode)), instance => $"`{instance.Name}`")
        .Select(same => $"{List([.. same])}: {same.Key}");

    private List<ProgramModule> FindInstances()
    {
        var own = project.Quick.Modules.Select(module => module.Code).ToList();
        var templates = own.Concat(project.Quick.References.TdlCode).Where(code => code.IsTemplate).ToLookup(code => code.Name);
        var tree = new ModuleTree(name => templates[name].FirstOrDefault());
        own.Where(code => !code.IsTemplate).ToList().ForEach(code => tree.Add(code, []));
        var isSound = project.Quick.Modules.Any(module => module.File.Path == unit.Diagnostics.File.Path);
        return tree.All.FindAll(module => isSound && module.Code.Name == unit.Scope.Name);
    }
}
