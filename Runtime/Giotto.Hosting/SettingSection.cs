using System.Globalization;
using Giotto.App;
using Microsoft.Extensions.Configuration;

namespace Giotto.Hosting;

/// <summary>Reads settings that may be spelt as on the command line, or as .NET's binder has them.</summary>
/// <param name="section">Where they are.</param>
/// <param name="warnings">Takes what is legal, but unlikely to be meant.</param>
internal sealed class SettingSection(IConfigurationSection section, List<string> warnings)
{
    private readonly List<string> _keys = [];

    public IConfigurationSection Section(string key)
    {
        _keys.Add(key);
        return section.GetSection(key);
    }

    public string? Text(string key) => Section(key).Value;

    public bool? Truth(string key) =>
        Read(Section(key), text => bool.TryParse(text, out var truth) ? truth : throw new FormatException("true or false"));

    public int? Number(string key, int most) => Read(Section(key), text => RunArguments.Number(text, most));

    public TimeSpan? Time(string key) => Read(Section(key), text =>
    {
        if (!TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var time) || time < TimeSpan.Zero)
        {
            return RunArguments.Time(text);
        }

        if (time > TimeSpan.Zero && text.All(char.IsAsciiDigit))
        {
            warnings.Add($"The setting '{section.Path}:{key}' is {text}, which means {text} days. Add a unit, as in {text}ms.");
        }

        return time;
    });

    public long? Size(string key) => Read(Section(key), text =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var bytes) ? bytes : RunArguments.Size(text));

    public T? Choice<T>(string key)
        where T : struct, Enum => Read(Section(key), text =>
        Enum.TryParse<T>(text.Replace("-", "", StringComparison.Ordinal), ignoreCase: true, out var choice) && Enum.IsDefined(choice)
            ? choice
            : throw new FormatException($"one of {string.Join(", ", Enum.GetNames<T>())}"));

    /// <summary>The numbers in a list with commas, or in an array.</summary>
    public List<int>? Processors(string key)
    {
        var setting = Section(key);
        List<int> numbers = [];
        foreach (var item in setting.GetChildren().Prepend(setting))
        {
            _ = Read(item, text =>
            {
                numbers.AddRange(RunArguments.Processors(text));
                return numbers.Count;
            });
        }

        return numbers.Count > 0 ? numbers : null;
    }

    /// <summary>The words in a list with commas, or in an array.</summary>
    public List<string>? Words(string key)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var setting = Section(key);
        List<string> words = [.. setting.GetChildren().Prepend(setting).SelectMany(item => item.Value?.Split(',', Tidy) ?? [])];
        return words.Count > 0 ? words : null;
    }

    /// <summary>Call it when all known keys have been read.</summary>
    public void RefuseOtherKeys()
    {
        if (section.GetChildren().FirstOrDefault(item => !_keys.Contains(item.Key, StringComparer.OrdinalIgnoreCase)) is { } other)
        {
            throw RunErrors.UnknownSetting(other.Path, other.Key, _keys);
        }
    }

    private static T? Read<T>(IConfigurationSection setting, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return setting.Value?.Trim() is { Length: > 0 } text ? parse(text) : null;
        }
        catch (FormatException needs)
        {
            throw RunErrors.BadSetting(setting.Path, needs.Message, setting.Value!);
        }
    }
}
