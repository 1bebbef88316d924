using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Tuning.Model;

/// <summary>The way of a chain's data while each module stays in one mode: invocations, and perhaps an update.</summary>
internal sealed class Route(TimedActivity[] activities, Knob[] knobs, Phasing phasing)
{
    public TimedActivity[] Activities { get; } = activities;

    /// <summary>That of each activity.</summary>
    public Knob[] Knobs { get; } = knobs;

    /// <summary>The best that its rates allow, if each offset is free.</summary>
    public Phasing Phasing { get; } = phasing;

    /// <summary>Null if it ends with a task.</summary>
    public string? Actuator => (Activities[^1] as TimedUpdate)?.Actuator;

    /// <summary>No offsets give a shorter max reaction, with the LETs that it has or with its shortest.</summary>
    public long LeastReaction(bool withShortestLets)
    {
        var least = Phasing.LeastWait;
        for (var index = 0; index < Activities.Length; index++)
        {
            var let = Activities[index].Window.ShortestLet;
            least += withShortestLets && Knobs[index].ChangesLet ? Math.Min(let, Knobs[index].ShortestLet) : let;
        }

        return least;
    }
}
