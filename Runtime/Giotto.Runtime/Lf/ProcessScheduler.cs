using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Lf;

/// <summary>
/// Runs the LF processes of a machine, in turn and on its thread.
/// They take no logical time, up to a budget of work for each tick.
/// Since that counts work and not real time, a simulation and a real run interleave alike.
/// </summary>
internal sealed partial class ProcessScheduler(IEnumerable<LfDefinition> modules, Machine machine) : Engine(modules)
{
    private const int Tick = 1_000;
    private const int Quantum = 10_000;

    private readonly List<LfProcess> _processes = [];
    private readonly Stack<LfProcess> _free = [];
    private readonly Stack<int> _freeChannels = [];
    private readonly PriorityQueue<LfProcess, (long Time, long Order)> _sleepers = new();

    // For each channel and symbol, the queue of the receivers and then that of the senders.
    private Waiter[][] _channels = [.. Enumerable.Range(0, LfFacts.Time + 1).Select(_ => Queues(1))];
    private bool[] _marks = [];
    private LfProcess? _first;
    private LfProcess? _last;
    private long _sleeps;
    private long _tick = -1;
    private int _spent;
    private uint _random = 2463534242;

    /// <summary>The time of the next instant that nothing outside brings about.</summary>
    public long NextTime => Math.Min(
        _first is not null || IsAwaited(LfFacts.Time) ? ((machine.Now / Tick) + 1) * Tick : Agenda.Never,
        _sleepers.TryPeek(out _, out var earliest) ? earliest.Time : Agenda.Never);

    protected override int ProcessCount => _processes.Count;

    public void Start() => StartModules();

    /// <summary>Runs one instant.</summary>
    /// <param name="cause">Its event, if it has one.</param>
    public void Step(HostEvent? cause)
    {
        // A call that was canceled on its way leaves no row, so nothing may run for it.
        if (!TryTakeCall(cause, out var call))
        {
            return;
        }

        _spent = machine.Now / Tick == _tick ? _spent : 0;
        _tick = machine.Now / Tick;
        try
        {
            Wake();
            if (cause is not null)
            {
                Admit(cause, call);
            }

            RunReady(Math.Min(2 * Budget, _spent + (cause is null ? Budget : EventBudget)));
        }
        catch (LfTrap trap)
        {
            throw trap.In(Current!.Code.Module);
        }
        catch (Exception error) when (error is not (GiottoException or RunEndedException))
        {
            // An exception of the device is that of the process that used it.
            var code = Current!.Code;
            throw RunErrors.Threw(new UserFunction(machine.Find(code.Module.Name), code.Process.Name), machine.Now, error);
        }
        finally
        {
            Flush();
        }

        AnswerHost();
    }

    public override LfProcess ProcessAt(int id) => _processes[id];

    public override ReadOnlySpan<byte> MemoryAt(long address) =>
        _processes[(int)(address >> 32)].Stack.AsSpan((int)address);

    public override LfProcess? Spawn()
    {
        if (!_free.TryPop(out var process) && (process = CreateProcess(_processes.Count)) is not null)
        {
            _processes.Add(process);
        }

        return process;
    }

    public override void Retire(LfProcess process)
    {
        process.State = ProcessState.Free;
        process.Host = null;
        process.HostCall = null;
        _free.Push(process);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void MakeReady(LfProcess process)
    {
        process.State = ProcessState.Ready;
        if (_first is null)
        {
            _first = process;
        }
        else
        {
            _last!.NextReady = process;
        }

        _last = process;
    }

    // A channel has no owner that would free it.
    // It is found to be unused when none is left, so that calls pay nothing for their ports.
    public override int NewChannel(int symbols)
    {
        if (_freeChannels.Count == 0)
        {
            Array.Clear(_marks = _marks.Length < _channels.Length ? new bool[_channels.Length] : _marks);
            MarkChannels(_marks);
            var length = Math.Max(_channels.Length, (2 * _marks.AsSpan().Count(true)) + (_processes.Count / 4) + 64);
            Array.Resize(ref _channels, length);
            for (var unused = length - 1; unused > LfFacts.Time; unused--)
            {
                if (unused >= _marks.Length || !_marks[unused])
                {
                    _freeChannels.Push(unused);
                }
            }
        }

        var channel = _freeChannels.Pop();
        _channels[channel] = _channels[channel]?.Length >= 2 * symbols ? _channels[channel] : Queues(symbols);
        return channel;
    }

    public override bool Match(LfProcess process)
    {
        var (waiters, count) = (process.Waiters, process.OfferCount);
        for (int tried = 0, index = count > 1 ? NextRandom(count) : 0; tried < count; tried++, index = index + 1 == count ? 0 : index + 1)
        {
            ref readonly var offer = ref waiters[index].Offer;
            if (offer.Channel == LfFacts.Time && offer.Sends)
            {
                return Sleep(process, process.At<int>(offer.Offset));
            }

            if (offer.Channel == LfFacts.Time ? TellTime(process, offer) : Pair(process, offer))
            {
                process.Chosen = offer.Index;
                process.OfferCount = 0;
                return true;
            }
        }

        for (var index = 0; index < count; index++)
        {
            ref readonly var offer = ref waiters[index].Offer;
            waiters[index].Join(_channels[offer.Channel][(2 * offer.Symbol) + (offer.Sends ? 1 : 0)]);
        }

        process.State = ProcessState.Waiting;
        return false;
    }

    private static Waiter[] Queues(int symbols) => [.. Enumerable.Range(0, 2 * symbols).Select(_ => new Waiter(null))];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Withdraw(Waiter taken)
    {
        var process = taken.Process;
        for (var index = 0; index < process.OfferCount; index++)
        {
            process.Waiters[index].Leave();
        }

        process.Chosen = taken.Offer.Index;
        process.OfferCount = 0;
    }

    // No guard may starve, whatever rhythm the program has.
    private int NextRandom(int count)
    {
        _random ^= _random << 13;
        _random ^= _random >> 17;
        _random ^= _random << 5;
        return (int)(((ulong)_random * (uint)count) >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Pair(LfProcess process, in Offer offer)
    {
        var queue = _channels[offer.Channel][(2 * offer.Symbol) + (offer.Sends ? 0 : 1)];
        for (var other = queue.Next; other != queue; other = other.Next)
        {
            var partner = other.Process;
            if (!(process.Selects && partner.Selects) && (offer.Sends
                ? Deliver(process.Stack.AsSpan(offer.Offset, offer.Size), partner, other.Offer)
                : Deliver(partner.Stack.AsSpan(other.Offer.Offset, offer.Size), process, offer)))
            {
                Withdraw(other);
                if (partner.Host is null && process.Host is null)
                {
                    MakeReady(partner);
                }
                else
                {
                    ResumeBesideHost(partner);
                }

                return true;
            }
        }

        return false;
    }

    private bool TellTime(LfProcess process, in Offer offer)
    {
        var now = unchecked((int)(machine.Now / Tick));
        return Deliver(MemoryMarshal.AsBytes(new ReadOnlySpan<int>(in now)), process, offer);
    }

    private bool Sleep(LfProcess process, int ticks)
    {
        process.OfferCount = 0;
        process.State = ticks > 0 ? ProcessState.Waiting : ProcessState.Ready;
        if (ticks > 0)
        {
            _sleepers.Enqueue(process, (machine.Now + ((long)ticks * Tick), _sleeps++));
        }

        return ticks <= 0;
    }

    private bool IsAwaited(int channel)
    {
        foreach (var queue in _channels[channel])
        {
            for (var waiter = queue.Next; waiter != queue; waiter = waiter.Next)
            {
                if (waiter.Process.Host is null)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private void Wake()
    {
        while (_sleepers.TryPeek(out var sleeper, out var wake) && wake.Time <= machine.Now)
        {
            MakeReady(_sleepers.Dequeue());
        }

        // A guard on NOW waits while its condition refuses the time.
        var watchers = _channels[LfFacts.Time][0];
        for (var watcher = watchers.Next; watcher != watchers; watcher = watcher.Next)
        {
            if (watcher.Process.State == ProcessState.Waiting && TellTime(watcher.Process, watcher.Offer))
            {
                Withdraw(watcher);
                MakeReady(watcher.Process);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunReady(int limit)
    {
        var spent = _spent;
        while (spent < limit && _first is { } process)
        {
            _first = process.NextReady;
            process.NextReady = null;
            Run(process, Quantum);
            spent += Quantum - process.Fuel;
            if (process.State == ProcessState.Ready)
            {
                MakeReady(process);
            }
        }

        _spent = spent;
    }
}
