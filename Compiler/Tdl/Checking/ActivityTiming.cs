using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>What the attributes of one activity say.</summary>
internal sealed class ActivityTiming
{
    private const string Background = "background";
    private const string Abort = "abort";

    private readonly ActivitySyntax _syntax;
    private readonly AttributeList _attributes;
    private readonly long? _frequency;
    private readonly long? _offset;
    private readonly long? _let;

    /// <param name="syntax">The activity.</param>
    /// <param name="evaluate">Gives an attribute its value.</param>
    /// <param name="isDeclared">Whether a name is declared. Such a name alone, in first place, is the frequency.</param>
    /// <param name="diagnostics">Where errors go.</param>
    public ActivityTiming(
        ActivitySyntax syntax,
        Func<ConstSyntax, Quantity, long?> evaluate,
        Func<Designator, bool> isDeclared,
        DiagnosticBag diagnostics)
    {
        _syntax = syntax;
        AttributeRules rules = syntax.Kind switch
        {
            ActivityKind.Invocation => new("An invocation", ["freq", "offset", "let"], Background),
            ActivityKind.Update => new("An update", ["freq", "offset"]),
            _ => new("A switch", ["freq", "offset"], Abort),
        };
        _attributes = new AttributeList(syntax.Attributes, rules, isDeclared, diagnostics);
        IsKnown = _attributes.IsSound;
        long? Read(Quantity quantity)
        {
            var written = Find(quantity);
            var value = written is null ? null : evaluate(written.Value, quantity);
            IsKnown &= written is null || value is not null;
            return value;
        }

        _frequency = Read(Quantity.Frequency);
        _offset = Read(Quantity.Offset);
        _let = Read(Quantity.Let);
        if (Find(Quantity.Frequency) is null && _attributes.IsSound)
        {
            diagnostics.Report(syntax.Attributes[0].Span, TdlErrors.FrequencyMissing());
        }

        if (_attributes.Has(Background) && Find(Quantity.Let) is { } let)
        {
            diagnostics.Report(let.Span, TdlErrors.BackgroundWithLet(syntax.Subject.Text));
        }
    }

    /// <summary>False if it has an error, or depends on a template's parameter.</summary>
    public bool IsKnown { get; private set; }

    /// <summary>The activity's entry in the tables, which has no guard and no driver yet.</summary>
    public ModeActivity Entry(int subject)
    {
        const int None = ECodeModule.None;
        var frequency = (int)(_frequency ?? 0);
        ModeActivity entry = _syntax.Kind switch
        {
            ActivityKind.Invocation =>
                new Invocation(frequency, None, subject, None) { Let = _let, IsBackground = _attributes.Has(Background) },
            ActivityKind.Update => new Update(frequency, None, None),
            _ => new ModeSwitch(frequency, None, subject, None) { Aborts = _attributes.Has(Abort) },
        };
        return entry with { Offset = _offset ?? 0 };
    }

    /// <summary>Where a quantity is written, or else the activity's subject.</summary>
    public TextSpan SpanOf(Quantity quantity) => Find(quantity)?.Value.Span ?? _syntax.Subject.Span;

    private AttributeSyntax? Find(Quantity quantity) => quantity switch
    {
        Quantity.Frequency => _attributes.Find("freq"),
        Quantity.Offset => _attributes.Find("offset"),
        Quantity.Let => _attributes.Find("let"),
        _ => null,
    };
}
