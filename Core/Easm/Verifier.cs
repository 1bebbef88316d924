using Giotto.Diagnostics;

namespace Giotto.Easm;

/// <summary>
/// Checks a machine before it runs. The stack holds only constants and truth values, so each trigger's code is run here on exact stacks,
/// with every predicate going both ways. An indirect jump goes to every label that it can be set to. If there are several, what
/// follows is a guess, and a fault on that way only a warning. What the budget leaves unexplored is left to the run-time checks.
/// </summary>
internal sealed class Verifier
{
    private const int Budget = 500_000;
    private const int Empty = 0;

    private readonly EModule _module;
    private readonly ILookup<int, int> _targets;

    // Equal stacks have one id, so that a state is three numbers.
    private readonly List<(long Top, bool IsAddress, int Below, int Depth)> _stacks = [(0, false, Empty, 0)];
    private readonly Dictionary<(long, bool, int), int> _stackIds = [];
    private readonly List<State> _states = [];
    private readonly Dictionary<(int, int, bool), int> _stateIds = [];
    private readonly List<(int From, int To)> _edges = [];
    private readonly Dictionary<int, Problem> _problems = [];
    private readonly Dictionary<int, long> _leastCounts = [];
    private bool _isComplete = true;

    public Verifier(EModule module)
    {
        _module = module;
        _targets = module.Code.Where(item => item.Opcode == EOpcode.Set).Select(item => (item.Arg1, item.Arg2)).Distinct()
            .ToLookup(item => item.Arg1, item => item.Arg2);
        for (var address = 0; address < module.Code.Count; address++)
        {
            var item = module.Code[address];
            Report(address, item.Opcode == EOpcode.Imp && !_targets.Contains(item.Arg1) ? EasmErrors.NeverSet(item.Arg1) : InterfaceRules.Check(module, item));
        }

        Enter(0, isCertain: true);
        for (var id = 0; id < _states.Count; id++)
        {
            Expand(id);
        }

        ReportLoops();
        ReportWcets();
    }

    /// <summary>At most one for each address, in their order.</summary>
    public IEnumerable<(int Address, Problem Problem)> Problems => _problems.OrderBy(item => item.Key).Select(item => (item.Key, item.Value));

    /// <summary>The fewest occurrences that the scheduled instruction at this address can give its function, if that is known.</summary>
    public long? LeastCount(int address) => _isComplete && _leastCounts.TryGetValue(address, out var count) ? count : null;

    private void Report(int address, Problem? problem)
    {
        if (problem is not null && !(_problems.TryGetValue(address, out var earlier) && (earlier.IsError || !problem.IsError)))
        {
            _problems[address] = problem;
        }
    }

    private int Push(int stack, long value, bool isAddress = false)
    {
        if (!_stackIds.TryGetValue((value, isAddress, stack), out var id))
        {
            _stackIds[(value, isAddress, stack)] = id = _stacks.Count;
            _stacks.Add((value, isAddress, stack, _stacks[stack].Depth + 1));
        }

        return id;
    }

    private void Enter(int address, bool isCertain) => Reach(new State(address, Empty, isCertain, address, 0, 0));

    private int Reach(State state)
    {
        if (!_stateIds.TryGetValue((state.Address, state.Stack, state.IsCertain), out var id))
        {
            _stateIds[(state.Address, state.Stack, state.IsCertain)] = id = _states.Count;
            _states.Add(state);
        }

        return id;
    }

    // A state that is given no successor ends its trigger, or has a fault, or is not explored.
    private void Expand(int id)
    {
        var state = _states[id];
        var (item, (top, isAddress, rest, depth)) = (_module.Code[state.Address], _stacks[state.Stack]);
        var fault = state.SinceChoice > EModule.StepLimit ? EasmErrors.EndlessLoop(state.IsCertain)
            : depth > EModule.StackLimit ? EasmErrors.StackFull(state.IsCertain)
            : depth == 0 && item.Opcode.NeedsValue() ? EasmErrors.StackEmpty(item.Opcode.Mnemonic(), Entry(state), state.IsCertain)
            : top == 0 && item.Opcode.IsScheduled() ? EasmErrors.NoTime(item.Opcode.Mnemonic(), state.IsCertain)
            : depth > 0 && item.Opcode == EOpcode.Ret && top >= _module.Code.Count ? EasmErrors.BadReturn(top, Entry(state), state.IsCertain)
            : null;
        Report(state.Address, fault);
        var isCut = id >= Budget || state.Steps > 2 * EModule.StepLimit;
        _isComplete &= fault is null && !isCut;
        if (fault is not null || isCut)
        {
            return;
        }

        void Go(int address, int stack, bool isChoice = false, bool isGuess = false)
        {
            Report(state.Address, address == _module.Code.Count ? EasmErrors.RunsOffTheEnd(state.IsCertain) : null);
            if (address < _module.Code.Count)
            {
                var next = new State(address, stack, state.IsCertain && !isGuess, state.Entry, state.Steps + 1, isChoice ? 0 : state.SinceChoice + 1);
                _edges.Add((id, Reach(next)));
            }
        }

        var following = state.Address + 1;
        switch (item.Opcode)
        {
            case EOpcode.Emp when top == 0:
                Go(item.Arg2, Push(state.Stack, following, isAddress: true));
                break;
            case EOpcode.Emp:
                Enter(item.Arg2, state.IsCertain);
                Go(following, state.Stack);
                break;
            case EOpcode.Prd:
                Go(following, Push(state.Stack, 0), isChoice: true);
                Go(following, Push(state.Stack, 1), isChoice: true);
                break;
            case EOpcode.Imp:
                var isGuess = _targets[item.Arg1].Skip(1).Any();
                _targets[item.Arg1].ToList().ForEach(target => Go(target, state.Stack, isGuess, isGuess));
                break;
            case EOpcode.Ret when depth == 0:
                break;
            case EOpcode.Ret:
                Report(state.Address, isAddress ? null : EasmErrors.BadReturn(top, Entry(state), isCertain: false));
                Go((int)top, rest, isGuess: !isAddress);
                break;
            default:
                var (address, stack) = item.Opcode switch
                {
                    EOpcode.Cmp => (top == 0 ? item.Arg1 : following, rest),
                    EOpcode.Jmp => (item.Arg1, state.Stack),
                    EOpcode.Psh => (following, Push(state.Stack, item.Arg1, isAddress: item.Arg2 != EModule.None)),
                    EOpcode.Pop => (following, rest),
                    EOpcode.Add => (following, Push(rest, Math.Max(0, top + item.Arg1), isAddress)),
                    EOpcode.Neq => (following, Push(state.Stack, top == item.Arg1 ? 0 : 1)),
                    _ => (following, state.Stack),
                };
                Go(address, stack);
                break;
        }

        if (item.Opcode.IsScheduled())
        {
            _leastCounts[state.Address] = Math.Min(top, _leastCounts.TryGetValue(state.Address, out var least) ? least : top);
        }
    }

    private string Entry(State state) =>
        _module.Labels.FirstOrDefault(label => label.Address == state.Entry) is { } label ? $"'{label.Name}'"
        : state.Entry == 0 ? "the start" : $"the address {state.Entry}";

    // A loop is a set of states from which no way leads to a state without a successor.
    private void ReportLoops()
    {
        var sources = _edges.ToLookup(edge => edge.To, edge => edge.From);
        var ends = Enumerable.Repeat(true, _states.Count).ToArray();
        _edges.ForEach(edge => ends[edge.From] = false);
        for (var pending = new Stack<int>(Enumerable.Range(0, ends.Length).Where(id => ends[id])); pending.Count > 0;)
        {
            foreach (var source in sources[pending.Pop()].Where(source => !ends[source]))
            {
                ends[source] = true;
                pending.Push(source);
            }
        }

        foreach (var state in _edges.Where(edge => !ends[edge.From] && edge.To <= edge.From).Select(edge => _states[edge.From]))
        {
            Report(state.Address, EasmErrors.EndlessLoop(state.IsCertain));
        }
    }

    private void ReportWcets()
    {
        foreach (var use in _leastCounts.Where(use => _module.Code[use.Key].Arg1 == EModule.Clock))
        {
            var function = _module.Functions[_module.Code[use.Key].Arg2];
            Report(use.Key, function.Wcet > use.Value * EModule.Tick ? EasmErrors.WcetTooLong(function.Name, function.Wcet, use.Value) : null);
        }
    }

    private readonly record struct State(int Address, int Stack, bool IsCertain, int Entry, int Steps, int SinceChoice);
}
