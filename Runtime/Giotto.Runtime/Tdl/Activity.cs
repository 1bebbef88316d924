using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>An invocation, an update or a switch of one mode, by the ids in the E code.</summary>
/// <param name="Driver">Its release, actuator or switch driver.</param>
/// <param name="Subject">The task, the actuator or the target mode.</param>
/// <param name="Guard">Its guard, or -1.</param>
/// <param name="Slot">The time between two of its turns, which for an invocation is the LET.</param>
internal sealed record Activity(int Driver, int Subject, int Guard, int Slot)
{
    /// <summary>The sensors that its guard reads, as indexes into <see cref="TdlProgram.Sensors"/>.</summary>
    public int[] GuardSensors { get; init; } = [];

    /// <summary>The sensors that it reads once its guard holds.</summary>
    public int[] Sensors { get; init; } = [];

    /// <summary>For an invocation, the index of its group among the module's.</summary>
    public int Group { get; init; } = ECodeModule.None;

    /// <summary>For an invocation, its bit in that group.</summary>
    public uint Bit { get; init; }
}
