using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Lf.Checking;

namespace Giotto;

/// <summary>
/// Explores the compiled actions of LF modules, over every interleaving, time-out, interrupt and input.
/// It constructs no module's class.
/// </summary>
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
        return all.Count > 0
            ? new Check(all, options).Run()
            : throw new ArgumentException("Only LF modules can be checked, and there is none.", nameof(modules));
    }
}

/// <summary>What a search found.</summary>
public enum CheckVerdict
{
    /// <summary>No fault was found, but not every state was seen.</summary>
    Incomplete,

    /// <summary>Every state was seen, and none has a fault.</summary>
    Verified,

    /// <summary>
    /// A process waits at a place that is not marked idle, and can never go on. Others may still run.
    /// </summary>
    Deadlock,

    /// <summary>An <c>ASSERT</c> does not hold.</summary>
    AssertionFailed,

    /// <summary>Another run-time check fails.</summary>
    Trap,
}
