using System.Diagnostics;

/// <summary>What goes wrong, and where. The variable SCENARIO holds words such as <c>getter:block</c>.</summary>
internal static class Scenario
{
    private static readonly string[] Words = Environment.GetEnvironmentVariable("SCENARIO")!.Split(' ');

    public static ManualResetEventSlim Running { get; } = new();

    public static RunControl Control { get; set; } = null!;

    public static bool Has(string word) => Words.Contains(word);

    public static void ReachWhileRunning(string place)
    {
        if (Running.IsSet)
        {
            Reach(place);
        }
    }

    public static void Reach(string place)
    {
        foreach (var word in Words)
        {
            if (word.Split(':') is [var where, var action] && where == place)
            {
                Journal.Write(word);
                Perform(action);
            }
        }
    }

    private static void Perform(string action)
    {
        switch (action)
        {
            case "block":
                Thread.Sleep(Timeout.Infinite);
                break;
            case "nap":
                Thread.Sleep(300);
                break;
            case "spin":
                Spin();
                break;
            case "exit":
                Environment.Exit(7);
                break;
            case "end":
                Control.End(5);
                break;
            case "print":
                Console.WriteLine("printed");
                break;
            default:
                throw new FormatException("boom");
        }
    }

    // It may have real-time priority, so it leaves the processor after a while, though it never returns.
    private static void Spin()
    {
        var clock = Stopwatch.StartNew();
        while (clock.Elapsed < TimeSpan.FromSeconds(8))
        {
        }

        Journal.Write("spun out");
        Thread.Sleep(Timeout.Infinite);
    }
}
