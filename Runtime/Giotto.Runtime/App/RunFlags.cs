using Giotto.App;

namespace Giotto;

/// <summary>For an app that has flags of its own beside those of a run.</summary>
public static class RunFlags
{
    /// <summary>Sorts a command line into the flags of a run, each with its value, and all the rest.</summary>
    /// <returns>What to pass to <c>GiottoApp.Run</c>, and the app's own arguments. Both keep their order.</returns>
    public static (string[] Run, string[] Own) Split(IReadOnlyList<string> args)
    {
        ArgumentNullException.ThrowIfNull(args);
        var flags = RunArguments.Descriptions.ToDictionary(flag => flag.Name, flag => flag.Value is not null);
        List<string> run = [];
        List<string> own = [];
        var wantsValue = false;
        foreach (var word in args)
        {
            var isValue = wantsValue && !word.StartsWith("--", StringComparison.Ordinal);
            var isFlag = flags.TryGetValue(word.Split('=')[0], out var takesValue);
            (isValue || isFlag ? run : own).Add(word);
            wantsValue = takesValue && !word.Contains('=');
        }

        return ([.. run], [.. own]);
    }
}
