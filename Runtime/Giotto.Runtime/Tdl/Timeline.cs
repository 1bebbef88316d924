using System.Text;
using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>The instants of one mode, from its entry until they repeat. The first enters the mode.</summary>
internal sealed class Timeline
{
    // Each instance that has a switch keeps a step for every instant.
    private const int MostInstantsOfTables = 1_024;

    private readonly Dictionary<string, int> _blockIndexes = [];
    private readonly List<int> _drivers = [];
    private readonly StringBuilder _key = new();

    public Timeline(ECodeModule code, Mode mode)
    {
        if (mode.IsEmpty)
        {
            AddInstant(ECodeModule.None);
        }
        else if (mode.IsUnrolled)
        {
            Decode(code, mode);
        }
        else
        {
            IsWalked = !TryTabulate(new ModeWalk(code, mode), mode);
        }
    }

    /// <summary>Whether there are too many to list, so that a <see cref="ModeWalk"/> must find each in its turn.</summary>
    public bool IsWalked { get; }

    /// <summary>
    /// The distinct things that instants do, each as the drivers that terminate, update, switch and release.
    /// Guards, samples and setters go with their <see cref="Activity"/>.
    /// </summary>
    public List<int[]> Blocks { get; } = [];

    /// <summary>For each instant, the index of its block.</summary>
    public List<int> Instants { get; } = [];

    /// <summary>For each instant, the time to the next, or -1 for never.</summary>
    public List<long> Delays { get; } = [];

    /// <summary>The instant that comes after the last.</summary>
    public int LoopStart { get; private set; }

    public bool HasTimesOf(Timeline other)
    {
        var areAlike = !IsWalked && !other.IsWalked && LoopStart == other.LoopStart && Delays.Count == other.Delays.Count;
        for (var instant = 0; areAlike && other != this && instant < Delays.Count; instant++)
        {
            areAlike = Delays[instant] == other.Delays[instant];
        }

        return areAlike;
    }

    private void Decode(ECodeModule code, Mode mode)
    {
        LoopStart = 1;
        var isLast = false;
        for (var address = mode.Begin; ;)
        {
            var (opcode, first, second, third, _) = code.Code[address];
            address++;
            if (opcode == Opcode.Call && code.Drivers[first] is not (GetDriver or SetDriver))
            {
                AddDriver(first);
            }
            else if (opcode == Opcode.Jump)
            {
                // The end of the period goes on with the releases that entered the mode.
                address = first;
                isLast = true;
            }
            else if (opcode == Opcode.Future)
            {
                AddInstant(third);
                if (isLast)
                {
                    return;
                }

                address = second;
            }
        }
    }

    private bool TryTabulate(ModeWalk walk, Mode mode)
    {
        // Everything repeats after a round. If a window reaches into the next, the first round lacks that window's end.
        var rounds = mode.Activities().Aggregate(mode.Period, (all, item) => Arithmetic.Divisor(all, item.Frequency));
        var round = mode.Period / rounds;
        var reachesOver = mode.Invocations.Any(item => mode.EndOf(item, item.Frequency - 1) > mode.Period);
        var loopAfter = reachesOver ? round : 0;
        while (walk.Time <= loopAfter + round)
        {
            if (Instants.Count == MostInstantsOfTables)
            {
                return false;
            }

            LoopStart += walk.Time <= loopAfter ? 1 : 0;
            foreach (var beat in walk.Beats.Where(beat => beat.IsDue))
            {
                AddDriver(beat.Driver);
            }

            AddInstant(walk.Advance());
        }

        return true;
    }

    private void AddDriver(int id)
    {
        _drivers.Add(id);
        _key.Append((char)(id >> 16)).Append((char)id);
    }

    private void AddInstant(long delay)
    {
        var key = _key.ToString();
        if (_blockIndexes.TryAdd(key, Blocks.Count))
        {
            Blocks.Add([.. _drivers]);
        }

        Instants.Add(_blockIndexes[key]);
        Delays.Add(delay);
        _drivers.Clear();
        _key.Clear();
    }
}
