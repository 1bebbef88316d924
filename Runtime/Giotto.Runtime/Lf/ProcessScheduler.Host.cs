using Giotto.CompilerServices;

namespace Giotto.Lf;

// The way to the host: its ends of exported ports, interrupts, the device and the text of Out.
// Each send or receive of the host, and each interrupt, is a process with one plain offer and no code.
internal sealed partial class ProcessScheduler
{
    private const int MostHostOffers = Kernel.EventQueue.Capacity;

    // Offers for a port that has no channel yet.
    private readonly List<LfProcess> _early = [];
    private readonly List<LfProcess> _answered = [];
    private readonly char[] _text = new char[4096];
    private int _textLength;
    private int _hostOffers;

    public Device Device { get; set; } = null!;

    /// <summary>Whether a process waits on an interrupt line or on an exported port.</summary>
    public bool AwaitsHost => WaitsOnHost(_ => true);

    /// <summary>The processes that wait for ever, if the run cannot go on. A port that another module uses is not taken to be the host's.</summary>
    public IEnumerable<string> Deadlock => _tick < 0 || NextTime != Kernel.Agenda.Never || WaitsOnHost(IsHosts) ? [] : Stuck();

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

    public override void Read(uint address, Span<byte> value, bool isMemory)
    {
        if (isMemory)
        {
            Device.Read(address, value);
        }
        else
        {
            LfShape.Write(Device.In(address, value.Length), value);
        }
    }

    public override void Write(uint address, ReadOnlySpan<byte> value, bool isMemory)
    {
        if (isMemory)
        {
            Device.Write(address, value);
            return;
        }

        var number = 0u;
        value.CopyTo(LfOperations.Bytes(ref number));
        Device.Out(address, value.Length, number);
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
    public void Close()
    {
        _processes.ForEach(process => process.HostCall?.Cancel());
        machine.Exchange.HostCalls.Close();
    }

    private void Flush()
    {
        if (_textLength > 0)
        {
            (machine.Options.Output ?? Console.Out).Write(_text, 0, _textLength);
            _textLength = 0;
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

    private void Admit(HostEvent cause)
    {
        var call = cause.Port is null ? null : machine.Exchange.HostCalls.Take(cause.Module!.Name, cause.Id);
        var process = (_hostOffers++ < MostHostOffers ? Spawn() : null) is { } spawned && spawned.Reserve(cause.Value.Length)
            ? spawned
            : throw RunErrors.TooMany("interrupts and messages of the host that no process has taken", MostHostOffers, machine.Now);
        (process.Host, process.HostCall, process.Selects, process.OfferCount, process.State) = (cause, call, false, 0, ProcessState.Waiting);
        cause.Value.CopyTo(process.Stack, 0);
        cause.Trace(machine.Tracer);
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

        (process.State, process.NextReady, _last, _first) = (ProcessState.Ready, _first, _first is null ? process : _last, process);
    }

    private void AnswerHost()
    {
        foreach (var process in _answered)
        {
            var (host, call) = (process.Host!, process.HostCall);
            var message = process.Stack.AsSpan(0, host.Symbol.Size);
            host.TraceAnswer(machine.Tracer, message);
            Retire(process);
            _hostOffers--;
            call?.Complete(message);
        }

        _answered.Clear();
    }
}
