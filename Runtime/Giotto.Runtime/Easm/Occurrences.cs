using System.Runtime.InteropServices;
using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Easm;

/// <summary>An occurrence of an environment signal. It carries no value, but an inputs file may say <c>true</c>.</summary>
internal sealed class SignalEvent(Component owner, int id, SignalPort signal) : EventInput(owner, id, signal.Port.Name, sizeof(bool))
{
    public SignalPort Signal { get; } = signal;

    public override void Parse(ValueText text, bool apply) => text.Signal();
}

/// <summary>A scheduled function has really returned. The value is the serial number of the call.</summary>
internal sealed class CompletionEvent(Component owner, int id, BoundFunction function) : EventInput(owner, id, function.Name, sizeof(long))
{
    private readonly Port<long> _serial = new() { Name = function.Name };

    public override bool IsReturn => true;

    public override Port Row => _serial;

    public override void Parse(ValueText text, bool apply) => text.Number(ref MemoryMarshal.AsRef<long>(Value.AsSpan()));

    public void Occur()
    {
        _serial.Value = MemoryMarshal.Read<long>(Value);
        Owner.Machine.Emit(TraceKind.Event, _serial);
        function.MarkReady(_serial.Value);
    }
}
