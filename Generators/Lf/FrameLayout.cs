using Giotto.Compiler.Lf.Checking;
using Giotto.Compiler.Lf.Clock;

namespace Giotto.Generators.Lf;

/// <summary>The fields of a process's frame: its arguments, then all its other ports, and then its data.</summary>
internal sealed class FrameLayout(Process process, Temporaries temporaries)
{
    public IEnumerable<string> Declarations => Slots.Select(slot => slot.Declaration);

    /// <summary>The offsets at which the frame holds times.</summary>
    public IEnumerable<int> Times
    {
        get
        {
            var offset = 0;
            foreach (var slot in Slots)
            {
                foreach (var time in slot.Times)
                {
                    yield return offset + time;
                }

                offset += (int)slot.Size;
            }
        }
    }

    private IEnumerable<Slot> Slots =>
        [.. process.Arguments.Select(SlotOf), .. Locals(holdPorts: true), .. Locals(holdPorts: false)];

    private static Slot SlotOf(Temporary item) => new($"public {item.Type} {item.Name};", item.Size, item.Times);

    private Slot SlotOf(Variable variable) => new(
        LfNames.Declaration(variable),
        variable.Size,
        variable.IsReference ? [] : process.Module.Clock.TimesIn(new Cell(variable), variable.Type));

    private IEnumerable<Slot> Locals(bool holdPorts) =>
    [
        .. process.Stored.Where(item => item.HoldsPorts == holdPorts).Select(SlotOf),
        .. temporaries.All.Where(item => item.Ports > 0 == holdPorts).Select(SlotOf),
    ];

    private sealed record Slot(string Declaration, long Size, IEnumerable<int> Times);
}
