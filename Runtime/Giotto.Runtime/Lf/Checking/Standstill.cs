using Giotto.CompilerServices;

namespace Giotto.Lf.Checking;

/// <summary>Finds processes that can never move again, whatever the others and the outside go on doing.</summary>
internal sealed class Standstill(World world, StateSet states, SearchLimits limits)
{
    private readonly List<Move> _moves = [];

    /// <summary>Who is stuck from a state on, even if every comparison of times can go either way.</summary>
    public List<string> StuckAt(int state) => Explore(state, followsGuesses: true, _ => false).Stuck;

    /// <summary>Looks through all states of a finished search, and relies on no guess to free a process.</summary>
    /// <param name="exits">For each state one that follows it without a guess, or itself if none does.</param>
    /// <returns>A state from which some are stuck, and who they are.</returns>
    /// <remarks>
    /// A process that is stuck stays so in some group of states that cannot be left. Following the exits from any
    /// state of that group ends in a cycle within it. So one state of each cycle is enough to start from, and the
    /// search need not store its transitions.
    /// </remarks>
    public (int State, List<string> Stuck)? Find(PagedList<int> exits)
    {
        var cycles = CyclesOf(exits);
        var isCleared = new bool[cycles.Length];

        // The later ones come first, since it is mostly they that the earlier lead to.
        for (var state = cycles.Length - 1; state >= 0; state--)
        {
            if (cycles[state] == state
                && Explore(state, followsGuesses: false, next => isCleared[cycles[next]]) is { Stuck.Count: > 0 } found)
            {
                return found;
            }

            isCleared[state] = true;
        }

        return null;
    }

    // For each state, one in the cycle that its exits lead to.
    private static int[] CyclesOf(PagedList<int> exits)
    {
        const int Unseen = -1;
        const int OnTheWay = -2;
        var cycles = new int[exits.Count];
        Array.Fill(cycles, Unseen);
        for (var start = 0; start < cycles.Length; start++)
        {
            var end = start;
            for (; cycles[end] == Unseen; end = exits[end])
            {
                cycles[end] = OnTheWay;
            }

            var cycle = cycles[end] == OnTheWay ? end : cycles[end];
            for (var state = start; cycles[state] == OnTheWay; state = exits[state])
            {
                cycles[state] = cycle;
            }
        }

        return cycles;
    }

    // Searches on until all that wait have moved, or it comes to a state that is known to lead to that.
    // The state that it returns is the first found of those in which they are stuck.
    private (int State, List<string> Stuck) Explore(int start, bool followsGuesses, Func<int, bool> isCleared)
    {
        world.Enter(states[start]);
        var waiting = Waiting();
        if (waiting.Count == 0)
        {
            return (start, []);
        }

        var hasJoiners = waiting.Any(id => world.ProcessAt(id).State == ProcessState.Joining);
        var joiners = hasJoiners ? world.Processes.Select(JoinersOf).ToList() : [];
        var heldUp = joiners.SelectMany(ids => ids).Distinct().Where(world.HasWorkLeft).ToHashSet();
        joiners.ForEach(ids => ids.RemoveAll(heldUp.Contains));
        void Free(int id)
        {
            waiting.Remove(id);
            joiners.ElementAtOrDefault(id)?.ForEach(joiner => waiting.Remove(joiner));
        }

        HashSet<int> seen = [start];
        for (var pending = new Queue<int>(seen); waiting.Count > 0 && pending.TryDequeue(out var state);)
        {
            foreach (var next in Successors(state, followsGuesses, Free))
            {
                if (isCleared(next))
                {
                    return (start, []);
                }

                if (seen.Add(next))
                {
                    pending.Enqueue(next);
                }
            }
        }

        world.Enter(states[start]);
        return (seen.Min(), [.. waiting.Order().Select(Describe)]);
    }

    private HashSet<int> Waiting() =>
    [
        .. world.Restless().Select(process => process.Id),
        .. world.Modules.Select(module => module.Index).Where(IsImporting),
    ];

    private bool IsImporting(int id) => world.ProcessAt(id).State == ProcessState.Importing;

    private string Describe(int id) => IsImporting(id)
        ? $"{world.Modules[id].Code.File}: {world.Modules[id].Name}, for its imports to end or to wait"
        : Engine.DescribeWait(world.ProcessAt(id));

    // Those that wait at their END for a process. If they have nothing left to do, they are as alive as it is.
    private List<int> JoinersOf(LfProcess process)
    {
        List<int> joiners = [];
        for (var address = process.State == ProcessState.Free ? 0 : process.Parent; address != 0;)
        {
            var parent = world.ProcessAt((int)(address >> 32));
            if (parent.State == ProcessState.Joining && parent.Base == (int)address)
            {
                joiners.Add(parent.Id);
            }

            address = parent.Parent;
        }

        return joiners;
    }

    private IEnumerable<int> Successors(int state, bool followsGuesses, Action<int> free)
    {
        world.Enter(states[state]);
        world.FindMoves(_moves);
        foreach (var move in _moves)
        {
            // To wait for the outside is not to be stuck, even if nothing that is declared would be accepted.
            if (move.Kind is MoveKind.Host or MoveKind.Interrupt or MoveKind.Time)
            {
                free(move.Process);
            }

            for (var choice = 0; choice == 0 || choice < world.Choices.Count; choice++)
            {
                if (!world.Make(move, choice) || (world.Choices.Guesses > 0 && !followsGuesses))
                {
                    continue;
                }

                world.Woken.ForEach(free);
                yield return Number(world.Pack());
            }
        }
    }

    private int Number(ReadOnlySpan<byte> state)
    {
        var number = states.Add(state);
        var memory = states.Bytes + world.Parts.Bytes;
        limits.CheckRoom(states.Count, memory);
        if (limits.IsDue())
        {
            limits.CheckTime(states.Count, memory);
        }

        return number;
    }
}
