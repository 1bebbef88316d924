namespace Giotto.Runtime.Tests;

/// <summary>How Linux schedules a thread. A nice value below 0 counts as 0, since new threads do not inherit it.</summary>
internal sealed record ThreadScheduling(int Nice, int Policy, string Processors)
{
    public static ThreadScheduling Current => Of("/proc/thread-self");

    public static ThreadScheduling Of(string folder)
    {
        // The fields after the name: the 17th is the nice value, and the 39th the policy.
        var fields = File.ReadAllText($"{folder}/stat").Split(") ")[^1].Split(' ');
        var processors = File.ReadLines($"{folder}/status")
            .Single(line => line.StartsWith("Cpus_allowed_list:", StringComparison.Ordinal));
        return new(Math.Max(0, int.Parse(fields[16], null)), int.Parse(fields[38], null), processors.Split('\t')[1]);
    }
}
