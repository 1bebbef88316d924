using Giotto.Cli.Tuning.Model;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Text;

namespace Giotto.Cli.Tuning;

/// <summary>An invocation or an update in its source.</summary>
internal sealed class WrittenActivity(SourceFile file, ActivitySyntax syntax)
{
    private readonly AttributeSyntax? _offset = syntax.Attributes.FirstOrDefault(item => item.Name?.Text == "offset");
    private readonly AttributeSyntax? _let = syntax.Attributes.FirstOrDefault(item => item.Name?.Text == "let");

    public SourceFile File { get; } = file;

    /// <summary>The task or the actuator.</summary>
    public Designator Subject => syntax.Subject;

    public bool HasLet => _let is not null;

    /// <summary>Whether a constant or a parameter gives it. Others may depend on that name, so it stays.</summary>
    public bool IsOffsetNamed => _offset?.Value is NamedConstSyntax;

    /// <inheritdoc cref="IsOffsetNamed"/>
    public bool IsLetNamed => _let?.Value is NamedConstSyntax;

    /// <summary>Finds the activities of these modules, and gives null for those of any other.</summary>
    public static Func<TimedActivity, WrittenActivity?> FinderIn(IEnumerable<CompiledModule> modules)
    {
        var written = (
            from module in modules
            from mode in TdlCompiler.Parse(module.File).Root!.Declarations.OfType<ModeSyntax>()
            from activity in mode.Activities
            where activity.Kind != ActivityKind.Switch
            select (Key: (module.Code.Name, mode.Name.Text, activity.Subject.Parts[^1].Text), module.File, activity))
            .ToDictionary(item => item.Key, item => new WrittenActivity(item.File, item.activity));
        return activity =>
            written.GetValueOrDefault((activity.Mode.Module.Code.Name, activity.Mode.Name, SubjectOf(activity)));
    }

    /// <summary>The name of a task or an actuator within its module.</summary>
    public static string SubjectOf(TimedActivity activity) =>
        activity is Slot slot ? slot.Task.OwnName : ((TimedUpdate)activity).Actuator.Split('.')[^1];

    /// <summary>What turns one timing into the other, in the order of the text. Nothing is ever removed.</summary>
    public IEnumerable<TextChange> Changes(Timing before, Timing after)
    {
        var end = syntax.Attributes[^1].Value.Span.End;
        List<TextChange> changes = [];
        if (after.Offset != before.Offset)
        {
            var time = Literal(after.Offset);
            changes.Add(_offset is not null ? new(_offset.Value.Span, time)
                : _let is not null ? TextChange.Insert(_let.Span.Start, $"offset={time}, ")
                : TextChange.Insert(end, $", offset={time}"));
        }

        if (after.Let != before.Let)
        {
            var time = Literal(after.Let!.Value);
            changes.Add(_let is not null ? new(_let.Value.Span, time) : TextChange.Insert(end, $", let={time}"));
        }

        return changes.OrderBy(change => change.Span.Start);
    }

    private static string Literal(long time) => Wording.Time(time).Replace(" ", "", StringComparison.Ordinal);
}

/// <summary>New text for a span of a source.</summary>
internal sealed record TextChange(TextSpan Span, string Text)
{
    public static TextChange Insert(int place, string text) => new(new TextSpan(place, place), text);
}
