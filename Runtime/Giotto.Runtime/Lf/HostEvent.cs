using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Lf;

/// <summary>An interrupt, or the host's wish to send or to receive one symbol on an exported port.</summary>
internal sealed class HostEvent : EventInput
{
    private readonly MessagePort _sent;
    private readonly MessagePort _received;

    /// <summary>An interrupt. Its id is its line.</summary>
    public HostEvent(Component owner, int line)
        : this(owner, line, $"SYSTEM.Int{line}", new LfSymbol("interrupt"), sends: true)
    {
    }

    public HostEvent(Component owner, int id, LinkedModule module, ExportedPort port, int symbol, bool sends)
        : this(owner, id, $"{module.Name}.{port.Name}.{port.Symbols[symbol].Name}", port.Symbols[symbol], sends)
    {
        Module = module;
        Port = port;
        SymbolId = symbol;
    }

    private HostEvent(Component owner, int id, string name, LfSymbol symbol, bool sends)
        : base(owner, id, sends ? name : $"{name}?", Math.Max(1, symbol.Size))
    {
        Symbol = symbol;
        Sends = sends;
        _sent = new MessagePort(sends ? symbol.Shape : null, Value) { Name = Name };
        _received = new MessagePort(symbol.Shape, new byte[symbol.Size]) { Name = name };
    }

    public LinkedModule? Module { get; }

    /// <summary>Null for an interrupt.</summary>
    public ExportedPort? Port { get; }

    public LfSymbol Symbol { get; }

    public int SymbolId { get; }

    /// <summary>Whether the host is the sender.</summary>
    public bool Sends { get; }

    /// <summary>Null for an interrupt, which cannot be taken back.</summary>
    public HostWithdrawal? Withdrawal { get; set; }

    public override Port Row => _sent;

    public override Port AnswerRow => _received;

    public override void Parse(ValueText text, bool apply)
    {
        if (Sends && Symbol.Shape is not null)
        {
            _sent.Transfer(text);
        }
        else
        {
            text.Signal();
        }
    }

    public void Trace() => Owner.Machine.Emit(TraceKind.Event, _sent);

    public void TraceAnswer(ReadOnlySpan<byte> message)
    {
        message.CopyTo(_received.Bytes);
        if (!Sends)
        {
            Owner.Machine.Emit(TraceKind.Output, _received);
        }
    }

    private sealed class MessagePort(LfShape? shape, byte[] bytes) : Port
    {
        internal override Span<byte> Bytes => bytes;

        internal override object? Boxed => shape?.Show(bytes, 0);

        internal override Type? ValueType => null;

        internal override void Transfer(ValueText text) => shape?.Transfer(text, Bytes);

        internal override Port Copy() => new MessagePort(shape, [.. Bytes]) { Name = Name };
    }
}
