using Giotto.Diagnostics;
using Giotto.Text;
using static Giotto.Text.Wording;

namespace Giotto.Kernel;

/// <summary>What can be wrong with parameters and instances when a program is loaded or runs.</summary>
internal static class ParameterErrors
{
    public const string Fixed =
        "it is fixed at build time, since a period, an attribute, an initial value or an instance's parameter uses it. "
        + "Change it in the TDL file";

    public const string OfConstructor = "the constructor has taken its value. Set it before the start";

    public const string OfTiming = "the template's timing or initial values use it. Set it before the start";

    public static GiottoException BadInstance(Problem problem) => new(4009, problem.Message);

    public static GiottoException SharedObject(string instance, string type) => new(
        4010,
        $"The instance '{instance}' needs a '{type}' of its own, but was supplied with that of another instance. "
        + "Supply the arguments of its constructor instead, or register the class as transient.");

    public static GiottoException Unknown(ParameterSetting setting, string remedy) =>
        new(6009, $"There is no parameter {Quote(setting.Name)}.{remedy}") { Place = setting.Place };

    public static GiottoException BadValue(ParameterSetting setting, string name, string needs) =>
        new(6010, $"{Quote(setting.Text)} is not a value for '{name}', which takes {needs}.{LookAlikes.Note(setting.Text)}")
        {
            Place = setting.Place,
        };

    public static GiottoException CannotBeSet(string? place, string name, string reason) =>
        new(6011, $"The parameter '{name}' cannot be set: {reason}.") { Place = place };

    public static GiottoException NoValue(string name) => new(
        6012,
        $"The parameter '{name}' has no default, and its template runs alone. "
        + $"Give it a value, as in options.SetParameter(\"{name}\", 1).");
}
