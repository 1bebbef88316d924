using Giotto.Compiler.XGiotto.Checking;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>What comes next: one occurrence of an event, or some ticks, of which only the last can end a wait.</summary>
internal readonly record struct Stimulus(int Event, int Ticks = 0)
{
    public static Stimulus Start => new(XModule.None);

    public bool IsTick => Event == XModule.Time;
}

/// <summary>One step between two waiting configurations: the answers that it was given, and what it did.</summary>
internal sealed class Transition(Stimulus stimulus, Func<Expression, bool> decide)
{
    public Stimulus Stimulus { get; } = stimulus;

    /// <summary>The events that occur in this step, composed ones included.</summary>
    public HashSet<int> Events { get; } = [stimulus.Event];

    public List<Release> Terminated { get; } = [];

    public List<Release> Released { get; } = [];

    /// <summary>The statements that run, with their conditions decided. Only what depends on values is asked.</summary>
    public IEnumerable<Statement> Run(IEnumerable<Statement> statements) =>
        statements.SelectMany(statement => statement is Branch branch ? Run(Holds(branch.Condition) ? branch.Then : branch.Else) : [statement]);

    private bool Holds(Expression condition) => condition switch
    {
        Literal literal => literal.Bits != 0,
        Occurred occurred => Events.Contains(occurred.Event),
        Negation negation => !Holds(negation.Operand),
        Binary { Operator: "&" } both => Holds(both.Left) && Holds(both.Right),
        Binary { Operator: "|" } either => Holds(either.Left) || Holds(either.Right),
        Binary { Operator: "!=" } test => !decide(test with { Operator = "==" }),

        // With reals these are not opposites, because of NaN.
        Binary { Operator: ">=" or "<=", Left.Type.Kind: XKind.Integer } test => !decide(test with { Operator = test.Operator == ">=" ? "<" : ">" }),
        _ => decide(condition),
    };
}

/// <summary>A program's state with all values abstracted. Each dialect implements its paper's rules directly, with no thought of speed.</summary>
internal abstract class Configuration
{
    /// <summary>The events other than time that could change something now.</summary>
    public abstract IEnumerable<int> AwaitedEvents { get; }

    /// <summary>The ticks until one ends a wait, or null if none will.</summary>
    public abstract int? TicksToNextEffect { get; }

    public static Configuration Before(CheckedProgram program) =>
        program.Syntax.Dialect == Dialect.Scopes ? new ScopeTree(program) : new ReactionSets(program);

    public abstract Configuration After(Transition transition);

    /// <summary>Writes numbers that are equal for two configurations exactly if those are.</summary>
    public abstract void Encode(List<int> numbers);
}
