using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Easm;

/// <summary>
/// The copies of the ports for one call, in the order of the method's parameters.
/// A port that does not exist on this node has none.
/// </summary>
internal sealed record Frame(Cell?[] Cells, Arguments Arguments);

/// <summary>A function of one machine, with its C# and the instances in which it can be scheduled.</summary>
internal sealed class BoundFunction
{
    /// <summary>The calls of one function that can be live, or discarded but still running.</summary>
    public const int MostInstances = 256;

    /// <summary>The instances that have their frames before the run.</summary>
    public const int Prepared = 4;

    private readonly int[] _parameters;
    private readonly List<Reaction> _instances;
    private long _calls;

    public BoundFunction(EasmProgram owner, EFunction code, bool isScheduled)
    {
        Owner = owner;
        Code = code;
        Name = $"{owner.Name}.{code.Name}";
        UserFunction = new UserFunction(owner, code.Name);

        // A copy loads what it reads, and stores those same cells. From another node only the results come.
        _parameters = [.. !owner.IsLocal ? code.Writes : code.Kind == EFunctionKind.Copy ? code.Reads : code.Parameters];

        // The dispatcher must know every job at the start.
        // A simulation has none, and makes further instances when it needs them.
        var count = !isScheduled ? 0 : owner.Machine.Executor is null ? Prepared : MostInstances;
        _instances = [.. Enumerable.Range(0, count).Select(_ => new Reaction(this, isLocal: true))];
    }

    public EasmProgram Owner { get; }

    public EFunction Code { get; }

    /// <summary>The name in traces.</summary>
    public string Name { get; }

    public UserFunction UserFunction { get; }

    /// <summary>Null if there is no C#. What a function that is no predicate returns does not count.</summary>
    public Func<Arguments, bool>? Body { get; set; }

    /// <summary>The event by which a real completion reaches the machine and the trace.</summary>
    public EventInput? Completion { get; set; }

    /// <summary>Takes its results to other nodes.</summary>
    public Action<Reaction>? Export { get; set; }

    /// <summary>For a function of another node, is told when one of its frames completes here.</summary>
    public Action<Reaction>? Import { get; set; }

    public IReadOnlyList<Reaction> Instances => _instances;

    /// <summary>The frame of its synchronous calls.</summary>
    public Frame Frame => field ??= CreateFrame();

    public Frame CreateFrame()
    {
        Cell?[] cells = [.. _parameters.Select(port => Owner.LocationOf(port)?.CreateCell())];
        return new Frame(cells, new Arguments(cells));
    }

    /// <summary>The copy that holds the result for the port with this index among those that it writes.</summary>
    public Cell? Result(Frame frame, int index) => frame.Cells[_parameters.Length - Code.Writes.Count + index];

    public bool Run(Frame frame) =>
        Code.Kind >= EFunctionKind.Test ? frame.Arguments.At<bool>(0) : Body?.Invoke(frame.Arguments) == true;

    /// <summary>Runs it on the machine's thread.</summary>
    public bool Call(Frame frame)
    {
        Owner.Machine.Calls.Enter(UserFunction);
        var result = Run(frame);
        Owner.Machine.Calls.Leave();
        return result;
    }

    public Reaction TakeInstance()
    {
        foreach (var instance in _instances)
        {
            if (instance.IsFree)
            {
                instance.Serial = ++_calls;
                instance.TerminatedUntil = 0;
                return instance;
            }
        }

        _instances.Add(_instances.Count < MostInstances
            ? new Reaction(this, isLocal: true)
            : throw RunErrors.TooMany($"live calls of '{Name}'", MostInstances, Owner.Machine.Now));
        return TakeInstance();
    }

    /// <summary>
    /// Lets a call whose function has really returned complete at the next occurrence
    /// of its signal, unless it has ended.
    /// </summary>
    public void MarkReady(long serial)
    {
        foreach (var instance in _instances)
        {
            if (instance.Serial == serial && instance.Timer is { } timer)
            {
                instance.IsReady = true;
                instance.Due = timer.Count + 1;
                return;
            }
        }
    }
}
