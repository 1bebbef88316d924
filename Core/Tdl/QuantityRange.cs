using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Text;

namespace Giotto.Tdl;

/// <summary>The values that an attribute can have, whatever the others are.</summary>
internal sealed record QuantityRange(string Noun, long Least, long Most, string Needs)
{
    public static QuantityRange Of(Quantity quantity) => quantity switch
    {
        Quantity.Period => new("period", 1, TdlLimits.LongestTime, "a time above zero, such as 100ms"),
        Quantity.Frequency => new("frequency", 1, int.MaxValue, "a count for each period of the mode, 1 or more"),
        Quantity.Offset => new("offset", 0, TdlLimits.LongestTime, "a time of 0 or more, such as 200us"),
        Quantity.Let => new("LET", 1, TdlLimits.LongestTime, "a time above zero, such as 200us"),
        _ => new("wcet", 0, int.MaxValue, "a time such as 2ms"),
    };

    public Problem? Check(ConstValue value) => value switch
    {
        IntegerValue integer when integer.Value > Most => Refuse(value, $"at most {Limit}"),
        IntegerValue integer when integer.Value >= Least => null,
        _ => Refuse(value, Needs),
    };

    private string Limit => Most == TdlLimits.LongestTime
        ? $"{Wording.Number(TdlLimits.LongestTimeInHours)} h"
        : Wording.Number(Most) + (Noun == "wcet" ? " us, about 35 minutes" : "");

    private Problem Refuse(ConstValue value, string needs) =>
        TimingErrors.BadAttribute(Noun, needs, Wording.Quote($"{value}"));
}
