namespace Giotto.ECode;

/// <summary>Writes guards as TDL has them.</summary>
internal static class GuardText
{
    /// <summary>The sign, which is also that of C#.</summary>
    public static string Sign(this GuardOperator sign) => sign switch
    {
        GuardOperator.Equal => "==",
        GuardOperator.NotEqual => "!=",
        GuardOperator.Less => "<",
        GuardOperator.LessOrEqual => "<=",
        GuardOperator.Greater => ">",
        GuardOperator.GreaterOrEqual => ">=",
        GuardOperator.Not => "!",
        GuardOperator.And => "&&",
        GuardOperator.Or => "||",
        _ => "",
    };

    /// <summary>A guard with all its operands. <paramref name="nameOf"/> names the ports that are no constants.</summary>
    public static string Of(ECodeModule module, int id, Func<PortId, string> nameOf)
    {
        var guard = module.Guards[id];
        string Operand(int operand) => BindsLessThan(module.Guards[operand].Operator, guard.Operator)
            ? $"({Of(module, operand, nameOf)})"
            : Of(module, operand, nameOf);

        var parts = guard.Arguments
            .Select(port => module.ConstantOf(port)?.ToString() ?? nameOf(port))
            .Concat(guard.Operands.Select(Operand));
        return guard.Operator switch
        {
            _ when guard.Watch is { } watch => $"{guard.Function}({module.Tasks[watch.Task].Name})",
            GuardOperator.Call => $"{guard.Function}({string.Join(", ", parts)})",
            GuardOperator.Port or GuardOperator.Not => guard.Operator.Sign() + parts.First(),
            _ => string.Join($" {guard.Operator.Sign()} ", parts),
        };
    }

    private static bool BindsLessThan(GuardOperator inner, GuardOperator outer) => inner switch
    {
        GuardOperator.Call or GuardOperator.Port or GuardOperator.Not => false,
        GuardOperator.Or => outer != GuardOperator.Or,
        _ => outer is not (GuardOperator.And or GuardOperator.Or),
    };
}
