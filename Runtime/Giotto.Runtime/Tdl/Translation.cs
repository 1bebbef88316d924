using Giotto.ECode;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>Arranges the C# that the generator made of a module's terminations and releases as a timetable.</summary>
internal sealed class Translation
{
    private readonly int[] _modeSteps;

    public Translation(ECodeModule code, Phase[] phases, Dictionary<int, Action> translated)
    {
        var blocks = InstantBlock.Of(code, phases);
        var indexes = blocks.Index().ToDictionary(entry => entry.Item.Entry, entry => entry.Index);
        var idle = code.Modes.Where(mode => mode.IsEmpty).Select(mode => mode.Begin).ToHashSet();
        _modeSteps = [.. code.Modes.Select(mode => indexes.GetValueOrDefault(mode.Begin))];
        Timetable = new Timetable(
        [
            .. blocks.Select(block => new Timetable.Step(
                block.Middle > block.Entry ? translated.GetValueOrDefault(block.Entry) : null,
                translated.GetValueOrDefault(block.Release),
                block.HasMiddle ? block.Middle : Timetable.None,
                indexes[code.Code[block.Future].Arg2],
                idle.Contains(block.Entry) ? Timetable.None : code.Code[block.Future].Arg3)),
        ]);
    }

    public Timetable Timetable { get; }

    public void Enter(int mode) => Timetable.Current = _modeSteps[mode];
}
