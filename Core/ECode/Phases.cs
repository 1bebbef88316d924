namespace Giotto.ECode;

/// <summary>The parts of an instant. Every module finishes one before any module begins the next.</summary>
internal enum Phase : byte
{
    Terminate,
    Update,
    Switch,
    Release,
}

internal static class Phases
{
    /// <summary>
    /// The phase of each instruction. E code does not mark them: an instruction that samples, tests or jumps
    /// takes the phase of the one that it leads to.
    /// </summary>
    public static Phase[] Of(ECodeModule module)
    {
        var phases = new Phase[module.Code.Count];
        var following = Phase.Release;
        for (var address = phases.Length - 1; address >= 0; address--)
        {
            var instruction = module.Code[address];
            phases[address] = following = instruction.Opcode switch
            {
                Opcode.Call => module.Drivers[instruction.Arg1] switch
                {
                    TerminateDriver => Phase.Terminate,
                    ActuatorDriver or SetDriver => Phase.Update,
                    SwitchDriver => Phase.Switch,
                    ReleaseDriver => Phase.Release,
                    _ => following,
                },
                Opcode.If or Opcode.Nop => following,
                Opcode.Switch => Phase.Switch,
                _ => Phase.Release,
            };
        }

        return phases;
    }
}
