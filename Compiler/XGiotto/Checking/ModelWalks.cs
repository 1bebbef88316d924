namespace Giotto.Compiler.XGiotto.Checking;

internal static class ModelWalks
{
    /// <summary>The statements, with those in their branches and loops, but not those of other blocks.</summary>
    public static IEnumerable<Statement> Flatten(this IEnumerable<Statement> statements) => statements.SelectMany(statement => statement switch
    {
        Branch branch => branch.Then.Concat(branch.Else).Flatten().Prepend(branch),
        Loop loop => loop.Body.Flatten().Prepend(loop),
        _ => [statement],
    });

    /// <summary>The expression and all within it.</summary>
    public static IEnumerable<Expression> Parts(this Expression root)
    {
        for (var pending = new Stack<Expression>([root]); pending.Count > 0;)
        {
            var expression = pending.Pop();
            yield return expression;
            expression.Operands().Reverse().ToList().ForEach(pending.Push);
        }
    }

    /// <summary>In the order of their evaluation.</summary>
    public static IEnumerable<Expression> Operands(this Expression expression) => expression switch
    {
        Member member => [member.Record],
        Element element => [element.Array, element.Index],
        ToReal conversion => [conversion.Operand],
        Negation negation => [negation.Operand],
        Binary binary => [binary.Left, binary.Right],
        Call call => call.Arguments,
        _ => [],
    };

    /// <summary>The variable of which a designator is a part, or null for any other expression.</summary>
    public static Variable? Root(this Expression designator) => designator switch
    {
        Read read => read.Variable,
        Member member => member.Record.Root(),
        Element element => element.Array.Root(),
        _ => null,
    };
}
