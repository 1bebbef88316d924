using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.Lf;

// The way to the host: its ends of exported ports, interrupts, the device and the text of Out.
// Each send or receive of the host, and each interrupt, is a process with one plain offer and no code.
internal sealed partial class ProcessScheduler
{
    private const int MostHostOffers = EventQueue.Capacity;

    // Offers for a port that has no channel yet.
    private readonly List<LfProcess> _early = [];
    private readonly List<LfProcess> _answered = [];
    private readonly char[] _text = new char[4096];
    private readonly HostCalls _hostCalls = machine.Surroundings.Get<Mailbox>().HostCalls;
    private readonly TextWriter? _output = machine.Surroundings.Get<LfSettings>().Output;
    private readonly UserFunction _printing = new(null, "the writer of 'Out'");
    private UserFunction _deviceRead = null!;
    private UserFunction _deviceWrite = null!;
    private int _textLength;
    private int _hostOffers;

    public Device Device
    {
        get;
        set
        {
            field = value;
            _deviceRead = new UserFunction(null, $"a read of the device '{value.GetType().Name}'") { Target = value };
            _deviceWrite = new UserFunction(null, $"a write to the device '{value.GetType().Name}'") { Target = value, IsSetter = true };
        }
    } = null!;

    /// <summary>Whether a process waits on an interrupt line or on an exported port.</summary>
    public bool AwaitsHost => WaitsOnHost(_ => true);

    /// <summary>
    /// The processes that wait for ever, if the run cannot go on.
    /// A port that another module uses is not taken to be the host's.
    /// </summary>
    public IEnumerable<string> Deadlock =>
        _tick < 0 || NextTime != Agenda.Never || WaitsOnHost(IsHosts) ? [] : Restless().Select(DescribeWait);

    public override void OnNewChannel()
    {
        for (var index = 0; index < _early.Count; index++)
        {
            if (TryOffer(_early[index]))
            {
                _early.RemoveAt(index--);
            }
        }
    }

    // A plain simulation has no such rows, since people compare its trace with stored ones.
    public override void Read(uint address, Span<byte> value, bool isMemory)
    {
        var isRecorded = machine.TryReadRecorded(address, isMemory, value);
        if (!isRecorded)
        {
            AskDevice(address, value, isMemory);
        }

        if (isRecorded || machine.Executor is not null)
        {
            machine.Observer?.ObserveRead(machine.Now, address, isMemory, value);
        }
    }

    public override void Write(uint address, ReadOnlySpan<byte> value, bool isMemory)
    {
        machine.Calls.Enter(_deviceWrite);
        if (isMemory)
        {
            Device.Write(address, value);
        }
        else
        {
            var number = 0u;
            value.CopyTo(LfOperations.Bytes(ref number));
            Device.Out(address, value.Length, number);
        }

        machine.Calls.Leave();
    }

    public override void Print(ReadOnlySpan<byte> text)
    {
        foreach (var character in text)
        {
            _text[_textLength++] = (char)character;
            if (_textLength == _text.Length)
            {
                Flush();
            }
        }
    }

    /// <summary>Cancels what the host still waits for.</summary>
    public void Close() => _hostCalls.Close();

    /// <summary>
    /// Removes an offer of the host, unless it has been answered. No process runs, since none gains a partner by that.
    /// </summary>
    public void TakeBack(HostWithdrawal withdrawal)
    {
        if (!withdrawal.Waiting.TryGetValue(withdrawal.Number, out var process))
        {
            return;
        }

        if (process.OfferCount > 0)
        {
            Withdraw(process.Waiters[0]);
        }
        else
        {
            _early.Remove(process);
        }

        withdrawal.Trace();
        Dismiss(process)?.Cancel();
    }

    private void AskDevice(uint address, Span<byte> value, bool isMemory)
    {
        machine.Calls.Enter(_deviceRead);
        if (isMemory)
        {
            Device.Read(address, value);
        }
        else
        {
            LfShape.Write(Device.In(address, value.Length), value);
        }

        machine.Calls.Leave();
    }

    private void Flush()
    {
        if (_textLength > 0)
        {
            var length = _textLength;
            _textLength = 0;
            machine.Calls.Enter(_printing);
            (_output ?? Console.Out).Write(_text, 0, length);
            machine.Calls.Leave();
        }
    }

    private bool WaitsOnHost(Func<(LinkedModule, ExportedPort), bool> counts)
    {
        for (var line = 1; line <= LfFacts.Lines; line++)
        {
            if (IsAwaited(line))
            {
                return true;
            }
        }

        foreach (var module in Modules)
        {
            foreach (var port in module.Code.Exports)
            {
                if (ChannelOf(module, port) is > 0 and var channel && IsAwaited(channel) && counts((module, port)))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool TryTakeCall(HostEvent? cause, out HostCall? call)
    {
        call = null;
        return cause?.Withdrawal is not { } withdrawal
            || _hostCalls.TryTake(cause, new Ticket(cause.Module!.Name, withdrawal.Id, withdrawal.Calls + 1), out call);
    }

    private void Admit(HostEvent cause, HostCall? call)
    {
        var process = (_hostOffers++ < MostHostOffers ? Spawn() : null) is { } spawned && spawned.Reserve(cause.Value.Length)
            ? spawned
            : throw RunErrors.TooMany("interrupts and messages of the host that no process has taken", MostHostOffers, machine.Now);
        process.Host = cause;
        process.HostCall = call;
        process.Selects = false;
        process.OfferCount = 0;
        process.State = ProcessState.Waiting;
        cause.Value.CopyTo(process.Stack, 0);
        if (cause.Withdrawal is { } withdrawal)
        {
            process.CallNumber = ++withdrawal.Calls;
            withdrawal.Waiting.Add(process.CallNumber, process);
        }

        cause.Trace();
        if (!TryOffer(process))
        {
            _early.Add(process);
        }
    }

    private bool TryOffer(LfProcess process)
    {
        var host = process.Host!;
        var channel = host.Port is null ? host.Id + 1 : ChannelOf(host.Module!, host.Port);
        if (channel != 0)
        {
            process.AddOffer(new Offer(channel, host.SymbolId, host.Sends, false, 0, host.Symbol.Size, 0, 0));
            if (Match(process))
            {
                _answered.Add(process);
            }
        }

        return channel != 0;
    }

    // A process that the outside wakes goes first.
    private void ResumeBesideHost(LfProcess process)
    {
        if (process.Host is not null)
        {
            _answered.Add(process);
            return;
        }

        process.State = ProcessState.Ready;
        process.NextReady = _first;
        _last = _first is null ? process : _last;
        _first = process;
    }

    private void AnswerHost()
    {
        foreach (var process in _answered)
        {
            var host = process.Host!;
            var message = process.Stack.AsSpan(0, host.Symbol.Size);
            host.TraceAnswer(message);
            Dismiss(process)?.Complete(message);
        }

        _answered.Clear();
    }

    // Returns the call that the process stood for, which is left to be ended.
    private HostCall? Dismiss(LfProcess process)
    {
        var call = process.HostCall;
        if (call is not null)
        {
            _hostCalls.Remove(call);
        }

        process.Host!.Withdrawal?.Waiting.Remove(process.CallNumber);
        Retire(process);
        _hostOffers--;
        return call;
    }
}
