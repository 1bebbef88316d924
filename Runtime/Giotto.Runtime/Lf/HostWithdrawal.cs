using System.Runtime.InteropServices;
using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Lf;

/// <summary>The host takes back a send or a receive. The value says which: the calls of one event count from 1.</summary>
internal sealed class HostWithdrawal : EventInput
{
    private readonly Port<long> _row;

    public HostWithdrawal(HostEvent offer, int id)
        : base(offer.Owner, id, $"{offer.Name}:cancel", sizeof(long))
    {
        Offer = offer;
        _row = new Port<long> { Name = Name };
    }

    public HostEvent Offer { get; }

    public override Port Row => _row;

    /// <summary>The number of the call that this occurrence takes back.</summary>
    public ref long Number => ref MemoryMarshal.AsRef<long>(Value.AsSpan());

    /// <summary>How many calls the machine has taken.</summary>
    public long Calls { get; set; }

    /// <summary>The calls that no process has answered, by number.</summary>
    public Dictionary<long, LfProcess> Waiting { get; } = [];

    public override void Parse(ValueText text, bool apply) => text.Number(ref Number);

    public void Trace()
    {
        _row.Value = Number;
        Owner.Machine.Emit(TraceKind.Event, _row);
    }
}
