namespace Giotto.Testing;

/// <summary>Options for <see cref="Simulation.Start"/>. Any other run refuses them.</summary>
public static class TestOptions
{
    /// <summary>
    /// Replaces a TDL module, or all instances of a template, with ports that keep the values that the test sets.
    /// None of its functions is called, and its class is not constructed. The same holds for its instances, and for
    /// what only it imports.
    /// </summary>
    /// <returns>These options.</returns>
    public static MachineOptions StandIn<T>(this MachineOptions options)
        where T : IModule
    {
        SetupOf(options).StandIns.Add(T.Definition);
        return options;
    }

    /// <summary>Starts a TDL module in this mode, in place of its start mode.</summary>
    /// <param name="options">The options.</param>
    /// <param name="mode">As in <c>Oven.Mode.Cooling</c>.</param>
    /// <param name="instance">For a template, one instance, as in <c>Rover.frontLeft</c>. The default is all.</param>
    /// <returns>These options.</returns>
    public static MachineOptions StartIn(this MachineOptions options, Enum mode, string? instance = null)
    {
        ArgumentNullException.ThrowIfNull(mode);
        SetupOf(options).StartModes.Add((mode, instance));
        return options;
    }

    /// <summary>Makes one run of a task miss its LET, with all that its overrun policy does in real time.</summary>
    /// <param name="options">The options.</param>
    /// <param name="task">As in <c>Oven.control</c>.</param>
    /// <param name="at">The run is the first that is released at or after this time.</param>
    /// <param name="lateBy">How long after the end of its LET it returns. The default is a microsecond.</param>
    /// <returns>These options.</returns>
    public static MachineOptions InjectOverrun(this MachineOptions options, string task, TimeSpan at, TimeSpan lateBy = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(lateBy, TimeSpan.Zero);
        return Inject(options, task, at, null, Math.Max(1, lateBy.Ticks / TimeSpan.TicksPerMicrosecond));
    }

    /// <summary>Makes one run of a task throw, in place of calling its function.</summary>
    /// <param name="options">The options.</param>
    /// <param name="task">As in <c>Oven.control</c>.</param>
    /// <param name="at">The run is the first that is released at or after this time.</param>
    /// <param name="exception">The default is an <see cref="InvalidOperationException"/>.</param>
    /// <returns>These options.</returns>
    public static MachineOptions InjectException(
        this MachineOptions options, string task, TimeSpan at, Exception? exception = null) =>
        Inject(options, task, at, exception ?? new InvalidOperationException("The test has injected this exception."), 0);

    private static MachineOptions Inject(MachineOptions options, string task, TimeSpan at, Exception? exception, long lateBy)
    {
        ArgumentNullException.ThrowIfNull(task);
        ArgumentOutOfRangeException.ThrowIfLessThan(at, TimeSpan.Zero);
        SetupOf(options).Injections.Add(new Injection(task, at.Ticks / TimeSpan.TicksPerMicrosecond, exception, lateBy));
        return options;
    }

    private static TestSetup SetupOf(MachineOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return (TestSetup)(options.TestSetup ??= new TestSetup(options));
    }
}
