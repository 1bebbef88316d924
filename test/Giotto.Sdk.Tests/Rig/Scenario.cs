using System.Diagnostics;
using System.Runtime.InteropServices;

/// <summary>What goes wrong, and where. The variable SCENARIO holds words such as <c>getter:block</c>.</summary>
internal static class Scenario
{
    private static readonly string[] Words = Environment.GetEnvironmentVariable("SCENARIO")!.Split(' ');
    private static bool s_hasSignaled;

    public static ManualResetEventSlim Running { get; } = new();

    public static RunControl Control { get; set; } = null!;

    /// <summary>
    /// The number of the setter's call from which things may go wrong. A word such as <c>from=9</c> sets it.
    /// </summary>
    public static int FirstRunningUpdate { get; } =
        int.Parse(Array.Find(Words, word => word.StartsWith("from="))?[5..] ?? "5");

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
            case "HUP" or "INT" or "QUIT" or "TERM":
                SignalOnce(action);
                break;
            case "print":
                Console.WriteLine("printed");
                break;
            default:
                throw new FormatException("boom");
        }
    }

    // The signal arrives while the caller is still in its function.
    private static void SignalOnce(string signal)
    {
        if (Interlocked.Exchange(ref s_hasSignaled, true))
        {
            return;
        }

        var number = signal switch { "HUP" => 1, "INT" => 2, "QUIT" => 3, _ => 15 };
        _ = Kill(Environment.ProcessId, number);
        Thread.Sleep(20);
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, int signal);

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
