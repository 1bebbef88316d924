namespace Giotto.ECode;

/// <summary>
/// The addresses of one instant's instructions, split where the machine pauses for other modules. Terminations run from
/// <paramref name="Entry"/> up to <paramref name="Middle"/>, updates and switches from there if <paramref name="HasMiddle"/>,
/// and releases from <paramref name="Release"/> up to the <c>future</c> at <paramref name="Future"/>.
/// </summary>
internal readonly record struct InstantBlock(int Entry, int Middle, bool HasMiddle, int Release, int Future)
{
    /// <summary>The blocks of every mode but the stub: its beginning, then each instant of its period.</summary>
    public static List<InstantBlock> Of(ECodeModule module, Phase[] phases)
    {
        var blocks = new List<InstantBlock>();
        foreach (var mode in module.Modes.Where(mode => !mode.IsStub))
        {
            var block = At(mode.Begin, module, phases);
            blocks.Add(block);
            do
            {
                block = At(module.Code[block.Future].Arg2, module, phases);
                blocks.Add(block);
            }
            while (block.Future > block.Entry);
        }

        return blocks;
    }

    private static InstantBlock At(int entry, ECodeModule module, Phase[] phases)
    {
        int FirstFrom(int address, Func<int, bool> found) => Enumerable.Range(address, phases.Length - address).First(found);

        var middle = FirstFrom(entry, address => phases[address] != Phase.Terminate);
        var end = FirstFrom(middle, address => phases[address] == Phase.Release);
        var release = module.Code[end].Opcode == Opcode.Jump ? module.Code[end].Arg1 : end;
        return new InstantBlock(entry, middle, end > middle, release, FirstFrom(release, address => module.Code[address].Opcode == Opcode.Future));
    }
}
