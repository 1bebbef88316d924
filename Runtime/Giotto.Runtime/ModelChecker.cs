using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Lf.Checking;

namespace Giotto;

/// <summary>Explores the compiled actions of LF modules, over every interleaving, time-out, interrupt and input. It constructs no module's class.</summary>
public static class ModelChecker
{
    /// <summary>Checks the LF module <typeparamref name="T"/> with all that it imports.</summary>
    /// <exception cref="GiottoException">A range or the schedule to replay does not fit the program.</exception>
    public static CheckResult Verify<T>(Action<CheckerOptions>? configure = null)
        where T : IModule
    {
        var options = new CheckerOptions();
        configure?.Invoke(options);
        return VerifyAll([T.Definition], options);
    }

    /// <summary>Checks the LF modules among these together, with all that they import.</summary>
    /// <exception cref="GiottoException">A range or the schedule to replay does not fit the program.</exception>
    public static CheckResult VerifyAll(IEnumerable<ModuleDefinition> modules, CheckerOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        List<LfDefinition> all = [.. ModuleSet.Close(modules).OfType<LfDefinition>()];
        return all.Count > 0 ? Search.Run(all, options) : throw new ArgumentException("Only LF modules can be checked, and there is none.", nameof(modules));
    }
}

/// <summary>The settings of a search. One that reaches a limit is <see cref="CheckVerdict.Incomplete"/>.</summary>
public sealed class CheckerOptions
{
    /// <summary>The most states to store.</summary>
    public int MaxStates { get; set => field = Math.Clamp(value, 0, 500_000_000); } = 500_000_000;

    /// <summary>The most bytes to store them in. The default is 1 GiB.</summary>
    public long MaxMemory { get; set => field = Math.Clamp(value, 0, 16L << 30); } = 1 << 30;

    /// <summary>The longest time to search for, or null for no limit.</summary>
    public TimeSpan? MaxTime { get; set; }

    /// <summary>The values of inputs, each as in <c>Uart.rx.Byte = 0..3, 255</c> or <c>3F8H = 0, 1</c>. They replace those that the source declares.</summary>
    public IList<string> Ranges { get; } = [];

    /// <summary>A <see cref="CheckResult.Schedule"/> to run again, in place of a search. A debugger stops in the LF source on the way.</summary>
    public string? Replay { get; set; }

    /// <summary>Told about once a second how far the search is.</summary>
    public Action<string>? Progress { get; set; }

    internal bool Reduces { get; set; } = true;
}

/// <summary>What a search found.</summary>
public enum CheckVerdict
{
    /// <summary>No fault was found, but not every state was seen.</summary>
    Incomplete,

    /// <summary>Every state was seen, and none has a fault.</summary>
    Verified,

    /// <summary>Nothing can move or is awaited from outside, and a process waits at a place that is not marked idle.</summary>
    Deadlock,

    /// <summary>An <c>ASSERT</c> does not hold.</summary>
    AssertionFailed,

    /// <summary>Another run-time check fails.</summary>
    Trap,
}

/// <summary>A verdict, with a shortest counterexample if it is a fault.</summary>
public sealed class CheckResult
{
    private readonly string _report;

    internal CheckResult(CheckVerdict verdict, string report, long states, long transitions, IReadOnlyList<string> steps, string? schedule) =>
        (Verdict, _report, States, Transitions, Steps, Schedule) = (verdict, report, states, transitions, steps, schedule);

    /// <summary>What was found.</summary>
    public CheckVerdict Verdict { get; }

    /// <summary>The number of states that were stored.</summary>
    public long States { get; }

    /// <summary>The number of steps that were tried between them.</summary>
    public long Transitions { get; }

    /// <summary>The steps that lead to the fault, as lines of the source and messages.</summary>
    public IReadOnlyList<string> Steps { get; }

    /// <summary>What <see cref="CheckerOptions.Replay"/> takes to run those steps again, or null if there is no fault.</summary>
    public string? Schedule { get; }

    /// <summary>The report that <c>giotto verify</c> prints.</summary>
    public override string ToString() => _report;
}
