using System.Runtime.InteropServices;
using Giotto.Kernel;

namespace Giotto.Easm;

/// <summary>How a simulation chooses when scheduled calls complete.</summary>
/// <param name="Seed">Without one, each completes at its last moment.</param>
/// <param name="LateShare">The share of calls that come too late.</param>
internal sealed record CompletionSettings(int? Seed, double LateShare);

/// <summary>
/// The dispatcher and the scheduler of the report's section 4.2, for the composition
/// of all E machine programs that run here.
/// Each step has one cause: the start, a tick, an occurrence of an environment signal, or a real completion.
/// </summary>
internal sealed class Scheduler
{
    public const int MostTriggers = 65_536;

    private const string Discarded = "discarded";

    private readonly Machine _machine;
    private readonly Random? _random;
    private readonly double _lateShare;
    private readonly List<Reaction> _due = new(64);
    private readonly List<SignalPort> _occurred = new(64);
    private readonly List<Trigger> _active = new(64);
    private long _inserted;
    private int _triggers;

    public Scheduler(Machine machine)
    {
        var settings = machine.Surroundings.Get<CompletionSettings>();
        _machine = machine;
        _random = settings.Seed is { } seed ? new Random(seed) : null;
        _lateShare = settings.LateShare;
        Memory = new Memory(machine);
    }

    public Memory Memory { get; }

    /// <summary>The event that the coming step is for, if it is not for a tick.</summary>
    public EventInput? Cause { get; set; }

    /// <summary>The time of the last step, or -1.</summary>
    public long Time { get; private set; } = -1;

    /// <summary>The time of the next step that nothing outside brings about.</summary>
    public long NextTime =>
        Memory.Clock.NextCount is var count && count == long.MaxValue ? Agenda.Never : count * EModule.Tick;

    /// <summary>Whether code can ever run again.</summary>
    public bool HasTriggers => _triggers + _active.Count > 0;

    /// <summary>Whether an environment signal could make something happen.</summary>
    public bool AwaitsSignals
    {
        get
        {
            foreach (var signal in Memory.Events.Keys)
            {
                if (signal.HasTriggers || signal.Reactions.Count > 0)
                {
                    return true;
                }
            }

            return false;
        }
    }

    /// <summary>Makes a machine's first instruction part of the first step.</summary>
    public void Start(EasmProgram machine) => _active.Add(new Trigger(0, _inserted++, machine, 0));

    public void Insert(SignalPort signal, long count, EasmProgram machine, int address)
    {
        signal.Add(new Trigger(signal.Count + count, _inserted++, machine, address));
        _triggers = _triggers < MostTriggers
            ? _triggers + 1
            : throw RunErrors.TooMany("waiting triggers", MostTriggers, _machine.Now);
    }

    public void Deschedule(SignalPort signal, long count, EasmProgram machine, int address) =>
        _triggers -= signal.Remove(signal.Count + count, machine, address);

    /// <summary>
    /// Makes a reaction live, and chooses when it completes unless a real or a recorded completion will tell.
    /// </summary>
    /// <returns>Whether its function is to run on a worker.</returns>
    public bool Schedule(Reaction reaction, SignalPort timer, long count)
    {
        var (isFixed, isReplayed) = (reaction.Function.Export is not null, reaction.Function.Completion!.IsReplayed);
        var isReal = _machine.Executor is not null && !isFixed && !isReplayed;
        var random = isFixed || isReplayed || isReal ? null : _random;
        reaction.IsReady = isFixed || !(isReal || isReplayed || random?.NextDouble() < _lateShare);
        reaction.Due = timer.Count + (random is not null && reaction.IsReady ? Choose(random, count) : count);
        (reaction.Timer = timer).Reactions.Add(reaction);
        return isReal;
    }

    public void Terminate(SignalPort timer, long count, BoundFunction function)
    {
        for (var index = 0; index < timer.Reactions.Count; index++)
        {
            if (timer.Reactions[index] is var reaction && reaction.Function == function)
            {
                reaction.TerminatedUntil = Math.Max(reaction.TerminatedUntil, timer.Count + count);
                if (reaction.Due <= reaction.TerminatedUntil)
                {
                    timer.Reactions.RemoveAt(index--);
                    End(reaction, "terminated");
                }
            }
        }
    }

    /// <summary>Counts the step's signal, writes the results that complete, and finds the active triggers.</summary>
    public void Dispatch()
    {
        var cause = Cause;
        Cause = null;
        Time = _machine.Now;
        Memory.Clock.Count = Time / EModule.Tick;
        if (cause is CompletionEvent completion)
        {
            completion.Occur();
            return;
        }

        var signal = (cause as SignalEvent)?.Signal ?? Memory.Clock;
        if (cause is not null)
        {
            signal.Count++;
            _machine.Emit(TraceKind.Event, cause.Name);
        }

        _occurred.Add(signal);
        Complete(signal);
        var before = _active.Count;
        foreach (var occurred in _occurred)
        {
            occurred.TakeActive(_active);
        }

        _occurred.Clear();
        _triggers -= _active.Count - before;
        CollectionsMarshal.AsSpan(_active).Sort(static (a, b) => a.Order.CompareTo(b.Order));
    }

    /// <summary>Runs the active triggers. What they insert waits for a later occurrence.</summary>
    public void RunTriggers()
    {
        foreach (var trigger in _active)
        {
            trigger.Machine.Execute(trigger.Address);
        }

        _active.Clear();
    }

    // Faults hide at the ends of the range, so those are chosen more often.
    private static long Choose(Random random, long count) => random.Next(4) switch
    {
        0 => 1,
        1 => count,
        _ => random.NextInt64(1, count + 1),
    };

    private void Complete(SignalPort signal)
    {
        var (reactions, kept) = (signal.Reactions, 0);
        for (var index = 0; index < reactions.Count; index++)
        {
            if (reactions[index].Due > signal.Count)
            {
                reactions[kept++] = reactions[index];
            }
            else
            {
                _due.Add(reactions[index]);
            }
        }

        reactions.RemoveRange(kept, reactions.Count - kept);

        // The report leaves this order free. Ours does not depend on where the machines run.
        var due = CollectionsMarshal.AsSpan(_due);
        due.Sort(static (a, b) => a.Function.Owner == b.Function.Owner
            ? a.Order.CompareTo(b.Order)
            : string.CompareOrdinal(a.Function.Owner.Name, b.Function.Owner.Name));
        (_machine.Executor is null ? _random : null)?.Shuffle(due);
        foreach (var reaction in due)
        {
            Settle(reaction);
        }

        _due.Clear();
    }

    private void Settle(Reaction reaction)
    {
        if (reaction.Due <= reaction.TerminatedUntil || !reaction.IsReady)
        {
            End(reaction, reaction.Due > reaction.TerminatedUntil ? Discarded : "terminated");
            return;
        }

        End(reaction, "completed");
        reaction.Function.Import?.Invoke(reaction);
        Memory.Store(reaction.Function, reaction.Frame, TraceKind.Output);

        // A counter goes up by one at most, however many completions emit its signal.
        if (reaction.Emits is { } signal && !_occurred.Contains(signal))
        {
            signal.Count++;
            _occurred.Add(signal);
            if (signal.Declaration.Memory == EMemory.Output && reaction.Job is not null)
            {
                _machine.Emit(TraceKind.Signal, signal.Port.Name);
            }
        }
    }

    private void End(Reaction reaction, string how)
    {
        reaction.Timer = null;
        if (reaction.Job is { } job)
        {
            _machine.Emit(TraceKind.Completion, job.Name, how);
            _machine.Executor?.Dismiss(job, isLate: how == Discarded && !reaction.Function.Completion!.IsReplayed);
        }
    }
}
