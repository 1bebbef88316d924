using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Tuning.Model;

/// <summary>
/// One offset and one LET, and the activities that have them: an invocation or an update in all instances of its
/// template, and in all modes where it has the same windows.
/// </summary>
internal sealed class Knob
{
    private readonly Window[] _writtenWindows;
    private readonly SwitchRules _switches;

    /// <param name="id">Its place among all.</param>
    /// <param name="members">The activities.</param>
    /// <param name="places">Where they are written, which is nowhere for those of a reference.</param>
    /// <param name="mayChangeLet">Whether the request and the wcets allow it.</param>
    public Knob(int id, List<TimedActivity> members, List<WrittenActivity> places, bool mayChangeLet)
    {
        Id = id;
        Members = [.. members.OrderBy(member => member.Window.ShortestSlot).ThenBy(member => member.Window.LongestSlot)];
        Places = places;
        _writtenWindows = [.. Members.Select(member => member.Window)];
        _switches = new SwitchRules(Members);
        MovesOffset = places is [{ IsOffsetNamed: false }, ..];
        ChangesLet = mayChangeLet && places is [{ IsLetNamed: false }, ..];
        Written = new Timing(Window.Offset, places is [{ HasLet: true }, ..] ? Window.ShortestLet : Window.Let);
        Timing = Written;
        Openings = [.. _switches.Times.Select(OffsetAt).Distinct().Order()];
        Widest = ChangesLet ? FindWidest() : Written;
        ShortestLet = Let;
    }

    public int Id { get; }

    /// <summary>The one with the shortest slot is first.</summary>
    public List<TimedActivity> Members { get; }

    public List<WrittenActivity> Places { get; }

    /// <summary>The chains that it is part of.</summary>
    public List<Goal> Goals { get; } = [];

    public bool MovesOffset { get; }

    public bool ChangesLet { get; }

    public Timing Written { get; }

    public Timing Timing { get; private set; }

    /// <summary>A legal timing with the longest LET.</summary>
    public Timing Widest { get; }

    /// <summary>Offsets at which a job begins with a switch.</summary>
    public List<long> Openings { get; }

    /// <summary>No shorter LET can be proven safe.</summary>
    public long ShortestLet { get; set; }

    public Window Window => Members[0].Window;

    public long Slot => Window.ShortestSlot;

    public long Offset => Timing.Offset;

    public long Let => Timing.Let ?? Slot;

    public long LongestLet => Widest.Let ?? Slot;

    /// <summary>The offset at which one of its jobs begins at this time.</summary>
    public long OffsetAt(long time)
    {
        var slots = Window with { Offset = 0 };
        return time - slots.Release(slots.LastReleasedBy(time));
    }

    /// <summary>Whether the sources compile with it.</summary>
    public bool Allows(Timing timing) =>
        (timing.Offset == Written.Offset || (MovesOffset && timing.Offset < Window.LongestSlot))
        && _switches.Allow(index => WindowOf(index, timing));

    /// <summary>A legal timing with this LET, or with the longest, that begins as soon after a time as it can.</summary>
    public Timing From(long time, long let)
    {
        var wanted = new Timing(
            MovesOffset ? OffsetAt(time) : Written.Offset,
            !ChangesLet ? Written.Let : let >= LongestLet ? Widest.Let : let);
        return Allows(wanted) ? wanted : Openings.Append(Widest.Offset)
            .OrderBy(offset => OffsetAt(offset - wanted.Offset))
            .Select(offset => wanted with { Offset = offset })
            .FirstOrDefault(Allows, Widest);
    }

    /// <summary>Only the timetable calls this, since it keeps figures that depend on it.</summary>
    public void Set(Timing timing)
    {
        Timing = timing;
        for (var index = 0; index < Members.Count; index++)
        {
            var window = WindowOf(index, timing);
            Members[index].Retime(window.Offset, window.Let);
        }
    }

    // What a parameter gives can differ from instance to instance.
    private Window WindowOf(int member, Timing timing) => _writtenWindows[member] with
    {
        Offset = MovesOffset ? timing.Offset : _writtenWindows[member].Offset,
        Let = ChangesLet ? timing.Let : _writtenWindows[member].Let,
    };

    // A window with no 'let' fills its slot already. Any other can grow until it meets a switch.
    private Timing FindWidest()
    {
        if (Written.Let is not { } longest)
        {
            return Written;
        }

        var widest = Written;
        foreach (var offset in Openings.Prepend(Written.Offset))
        {
            for (var tooLong = Slot + 1; tooLong - longest > 1;)
            {
                var middle = (longest + tooLong) / 2;
                if (Allows(new Timing(offset, middle)))
                {
                    longest = middle;
                    widest = new Timing(offset, middle);
                }
                else
                {
                    tooLong = middle;
                }
            }
        }

        return widest;
    }
}
