using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tracing;

/// <summary>
/// Takes the <c>parameter</c> rows of one parameter. Those of time 0 are only checked, since they were read before
/// the constructors ran.
/// </summary>
/// <param name="parameter">Null while nothing is known of the program, so that rows can only be listed.</param>
/// <param name="start">What stands for time 0 in the trace of a node that came back.</param>
internal sealed class RecordedParameter(Parameter? parameter, long start = 0) : ITimedInput
{
    private bool _isAtStart;

    public bool IsText => parameter!.IsText;

    public string? TakeTime(long time)
    {
        _isAtStart = time == start;
        return _isAtStart ? parameter!.StartRefusal : parameter!.RunRefusal;
    }

    public void Parse(ValueText text, bool apply) => parameter!.Parse(text, apply && !_isAtStart);
}

/// <summary>A <c>parameter</c> row of time 0.</summary>
internal sealed record RecordedSetting(InputFeed Feed, InputRow Row, string Path)
    : ParameterSetting(Row.Name, Row.Value, SettingOrigin.InputsFile, $"{Path}({Row.Line})")
{
    public override void ApplyTo(Parameter parameter) => Feed.Parse(parameter, Row.Line, Name, Text, apply: true);
}
