using System.Globalization;
using Giotto.App;
using Microsoft.Extensions.Configuration;

namespace Giotto.Hosting;

/// <summary>Reads the settings that may be spelt as on the command line, or as .NET's binder has them.</summary>
/// <param name="warnings">Takes what is legal, but unlikely to be meant.</param>
internal sealed class SettingText(List<string> warnings)
{
    public TimeSpan? Time(IConfigurationSection? setting) => Read(setting, text =>
    {
        if (!TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var time) || time < TimeSpan.Zero)
        {
            return RunArguments.Time(text);
        }

        if (time > TimeSpan.Zero && text.All(char.IsAsciiDigit))
        {
            warnings.Add($"The setting '{setting!.Path}' is {text}, which means {text} days. Add a unit, as in {text}ms.");
        }

        return time;
    });

    public static long? Size(IConfigurationSection? setting) => Read(setting, text =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var bytes) ? bytes : RunArguments.Size(text));

    public static PausePolicy? Pause(IConfigurationSection? setting) => Read(setting, text =>
        Enum.TryParse<PausePolicy>(text.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out var policy)
            ? policy
            : throw new FormatException("catch-up or shift"));

    /// <summary>The numbers in a list with commas, or in an array.</summary>
    public static List<int>? Processors(IConfigurationSection? setting)
    {
        List<int> numbers = [];
        foreach (var item in setting?.GetChildren().Prepend(setting) ?? [])
        {
            _ = Read(item, text =>
            {
                numbers.AddRange(RunArguments.Processors(text));
                return numbers.Count;
            });
        }

        return numbers.Count > 0 ? numbers : null;
    }

    private static T? Read<T>(IConfigurationSection? setting, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return setting?.Value?.Trim() is { Length: > 0 } text ? parse(text) : null;
        }
        catch (FormatException needs)
        {
            throw RunErrors.BadSetting(setting!.Path, needs.Message, setting.Value!);
        }
    }
}
