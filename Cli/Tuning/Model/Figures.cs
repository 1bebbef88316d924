namespace Giotto.Cli.Tuning.Model;

/// <summary>The max reactions of one chain.</summary>
/// <param name="ToOutputs">Up to the outputs of its last task.</param>
/// <param name="ToActuators">Up to the slowest of its actuators, or the same if it has none.</param>
/// <param name="Total">The sum of the first and that of each actuator.</param>
/// <param name="Endless">How many of these have no guarantee. They count as 0 in the other figures.</param>
internal readonly record struct Figures(long ToOutputs, long ToActuators, long Total, int Endless)
{
    public static Figures Of(long? toOutputs) =>
        toOutputs is { } time ? new(time, time, time, 0) : new(0, 0, 0, Endless: 1);

    public Figures WithActuator(long? reaction) => reaction is { } time
        ? this with { ToActuators = Math.Max(ToActuators, time), Total = Total + time }
        : this with { Endless = Endless + 1 };
}
