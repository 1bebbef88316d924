using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Finds what is legal in a module without errors, and almost surely not meant.</summary>
internal sealed class LikelyMistakes(ModuleUnit unit, IReadOnlyDictionary<ModuleScope, ModuleUnit> sources)
{
    /// <summary>In microseconds. Hardly any loop is meant to be faster.</summary>
    private const long ShortestLikelyPeriod = 100;

    private readonly List<ModeSyntax> _modes = [.. unit.Syntax.Declarations.OfType<ModeSyntax>()];

    public IReadOnlyList<Diagnostic> Find() =>
    [
        .. PeriodsWithoutUnit().Concat(ArgumentsWithoutUnit()).Concat(UnreachableModes()).Concat(IdleTasks()).Concat(TwinImports())
            .Select(found => new Diagnostic(unit.Diagnostics.File, found.Span, found.Problem))
            .Where(warning => !WarningPragmas.Silence(warning))
            .OrderBy(warning => warning.Span.Start),
    ];

    private static Problem? CheckPeriod(CheckedMode mode, long? period)
    {
        var shortest = period / mode.Activities.Select(activity => activity.Entry.Frequency).Append(1).Max();
        return shortest < ShortestLikelyPeriod ? MistakeErrors.PeriodWithoutUnit(mode.Name, period!.Value, shortest.Value) : null;
    }

    private IEnumerable<Finding> PeriodsWithoutUnit() =>
        from pair in _modes.Zip(unit.Modes, (syntax, mode) => (syntax.Period.Value, Mode: mode))
        let problem = CheckPeriod(pair.Mode, BareNumber(pair.Value, unit))
        where problem is not null
        select new Finding(pair.Value.Span, problem);

    private IEnumerable<Finding> ArgumentsWithoutUnit() =>
        from instance in unit.Declarations.Instances
        let template = SourceOf(instance.Symbol.Template?.Module)
        where template is not null
        from use in template.Scope.Uses
        where use.Quantity == Quantity.Period
        from argument in instance.Syntax.Arguments
        where argument.Name!.Text == template.Declarations.Ports[use.Parameter].Symbol.Name
        let problem = CheckPeriod(template.Modes[use.Owner], BareNumber(argument.Value, unit))
        where problem is not null
        select new Finding(argument.Value.Span, problem);

    private IEnumerable<Finding> UnreachableModes()
    {
        List<CheckedMode> reached = [.. unit.Modes.Where(mode => mode.IsStart)];
        HashSet<string> names = [.. reached.Select(mode => mode.Name)];
        for (var index = 0; index < reached.Count; index++)
        {
            var targets = reached[index].Activities.Select(activity => activity.Subject).OfType<ModeSymbol>();
            reached.AddRange(targets.Where(target => names.Add(target.Name)).Select(target => unit.Modes[target.Id]));
        }

        return _modes.Where(mode => !names.Contains(mode.Name.Text))
            .Select(mode => new Finding(mode.Name.Span, MistakeErrors.UnreachableMode(mode.Name.Text, reached[0].Name)));
    }

    private IEnumerable<Finding> IdleTasks()
    {
        HashSet<string> used = [.. unit.Modes.SelectMany(mode => mode.Activities).Select(activity => activity.Subject.Name)];
        return unit.Syntax.Declarations.OfType<TaskSyntax>().Where(task => !used.Contains(task.Name.Text))
            .Select(task => new Finding(task.Name.Span, MistakeErrors.TaskNeverInvoked(task.Name.Text)));
    }

    // Two names for a template or a library mislead nobody, since neither has ports that change.
    private IEnumerable<Finding> TwinImports() =>
        from import in unit.Syntax.Declarations.OfType<ImportSyntax>()
        where unit.Scope.Symbols[import.Name.Text] is ImportSymbol { Module.Interface: { IsTemplate: false, Ports.Count: > 0 } }
        group import by import.Module.Text into same
        from again in same.Skip(1)
        select new Finding(again.Name.Span, MistakeErrors.ImportedTwice(same.Key, same.First().Name.Text, again.Name.Text));

    private ModuleUnit? SourceOf(ModuleScope? module) => module is not null && sources.TryGetValue(module, out var found) ? found : null;

    // Follows constants and defaults to the number behind them, as far as their sources are at hand.
    private long? BareNumber(ConstSyntax? value, ModuleUnit? module)
    {
        while (value is NamedConstSyntax { Name.Parts: var parts } && module is not null)
        {
            module = parts.Count == 1 ? module : SourceOf((module.Scope.Symbols[parts[0].Text] as ImportSymbol)?.Module);
            value = module?.Syntax.Declarations.FirstOrDefault(item => item.Name.Text == parts[^1].Text) switch
            {
                ConstantSyntax constant => constant.Value,
                PortSyntax parameter => parameter.Initial,
                _ => null,
            };
        }

        return value is NumberSyntax { Unit: null } number && long.TryParse(number.Digits.Text, out var bare) ? bare : null;
    }

    private sealed record Finding(TextSpan Span, Problem Problem);
}
