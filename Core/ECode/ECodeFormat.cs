using Giotto.ECode.Sections;

namespace Giotto.ECode;

/// <summary>The marks in an <c>.ecode</c> file, which docs/reference/ecode.md describes.</summary>
internal static class ECodeFormat
{
    public const string Magic = "EC";

    /// <summary>The format of the TDL report.</summary>
    public const string Standard = "02";

    /// <summary>The report's format with 64-bit and real constants, UTF-8 text and unknown wcets.</summary>
    public const string Extended = "G1";

    /// <summary>The tables of <see cref="Extended"/>, followed by named sections.</summary>
    public const string Sectioned = "G2";

    public static string VersionOf(ECodeModule module) =>
        SectionedFile.IsNeeded(module) ? Sectioned
        : IsExtended(module) ? Extended
        : Standard;

    private static bool IsExtended(ECodeModule module) =>
        module.Tasks.Any(task => task.Wcet == ECodeModule.None)
        || module.Constants.Any(constant => IsExtended(constant.Value))
        || module.Ports.Any(port => IsExtended(port.Initial));

    private static bool IsExtended(ConstValue? value) => value switch
    {
        IntegerValue integer => !integer.FitsInt32,
        StringValue text => text.Value.Any(c => c > 127),
        _ => value is RealValue,
    };

    public enum Section : byte
    {
        Imports = 0x80,
        Constants,
        Types,
        Ports,
        Tasks,
        Drivers,
        Guards,
        Modes,
        Code,
    }

    public enum InitTag : byte
    {
        Default,
        Function,
        Constant,
    }

    public enum DriverTag : byte
    {
        Set,
        Get,
        Actuator,
        Release,
        Terminate,
        Start,
        Stop,
        Switch,
    }
}
