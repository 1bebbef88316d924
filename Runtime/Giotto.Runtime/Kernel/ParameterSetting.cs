namespace Giotto.Kernel;

/// <summary>Where a parameter's value for the start can come from. A later one wins over an earlier one.</summary>
internal enum SettingOrigin
{
    Program,
    Configuration,
    InputsFile,
    CommandLine,
}

/// <summary>A parameter's name and value, as somebody wrote them.</summary>
/// <param name="Name">As <c>Module.parameter</c>.</param>
/// <param name="Text">The value.</param>
/// <param name="Origin">What kind of place has it.</param>
/// <param name="Place">That place, for errors.</param>
internal record ParameterSetting(string Name, string Text, SettingOrigin Origin, string? Place)
{
    /// <summary>What the program itself sets.</summary>
    public static ParameterSetting Of(string name, object value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        var plain = value is TimeSpan time ? time.Ticks / TimeSpan.TicksPerMicrosecond : value;
        var text = Convert.ToString(plain, System.Globalization.CultureInfo.InvariantCulture);
        return new ParameterSetting(name, text ?? "", SettingOrigin.Program, null);
    }

    /// <summary>The keys of a configuration know no case.</summary>
    public bool Names(string parameter) => Name.Equals(
        parameter, Origin == SettingOrigin.Configuration ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);

    public virtual void ApplyTo(Parameter parameter) => parameter.SetFrom(parameter.Read(this));
}

/// <summary>Settings that may change while the program runs.</summary>
internal abstract class ParameterSource
{
    public abstract List<ParameterSetting> Read();

    /// <summary>Has <paramref name="changed"/> called, on any thread, whenever the settings may have changed.</summary>
    public abstract IDisposable Watch(Action changed);
}
