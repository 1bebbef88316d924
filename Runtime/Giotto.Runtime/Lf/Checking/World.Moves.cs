using System.Runtime.InteropServices;
using Giotto.CompilerServices;

namespace Giotto.Lf.Checking;

internal enum MoveKind
{
    /// <summary>A process that is ready runs on.</summary>
    Run,

    /// <summary>It receives from the process <see cref="Move.Partner"/>.</summary>
    Rendezvous,

    /// <summary>It sends to or receives from the host, on the port with the index <see cref="Move.Partner"/>.</summary>
    Host,
    Interrupt,

    /// <summary>Its time-out expires, or it reads the clock.</summary>
    Time,
}

/// <summary>Something that can happen next to a process, by its offer with this index.</summary>
internal readonly record struct Move(MoveKind Kind, int Process, int Offer = 0, int Partner = 0, int PartnerOffer = 0);

// There are no queues here: any sender may meet any receiver, any time-out may expire and any interrupt may come.
internal sealed partial class World
{
    private const int NoSite = -1;

    // The work after which a process that only computes gets a state of its own, so that a loop without end is a cycle.
    private const int Fuel = 100_000;

    private readonly Inputs _inputs;
    private readonly bool _hasClock;
    private readonly Queue<LfProcess> _ready = [];
    private readonly List<(int Process, int Index, int Channel, int Symbol, bool Sends, bool Selects, int NextSender)> _offers =
        [];
    private bool[] _marks = new bool[64];

    // For each channel, 1 more than the index in the offers of its last sender.
    private int[] _firstSenders = new int[64];
    private int _choice;

    /// <summary>In how many ways the last move can be made, by the value of an input.</summary>
    public int Choices { get; private set; }

    /// <summary>Whether the state that moves were last found for awaits something from outside.</summary>
    public bool AwaitsOutside { get; private set; }

    /// <summary>Why some inputs that were used are not covered.</summary>
    public HashSet<string> Gaps { get; } = [];

    /// <summary>If set, it is told what each move does.</summary>
    public Story? Story { get; init; }

    /// <summary>Makes the first state.</summary>
    public void Boot()
    {
        StartModules();
        RunReady();
    }

    public void FindMoves(List<Move> moves)
    {
        moves.Clear();
        _offers.Clear();
        for (var id = 0; id < _entered; id++)
        {
            var part = _numbers[id] == 0 ? default : Parts[_numbers[id] - 1];
            var head = part.IsEmpty ? default : HeadOf(part);
            if (head.State == (short)ProcessState.Ready)
            {
                moves.Add(new Move(MoveKind.Run, id));
            }

            for (var index = 0; index < head.OfferCount; index++)
            {
                var offer = OffersOf(part)[index];
                _offers.Add(
                    (id, index, offer.Channel, offer.Symbol, offer.Sends, head.Selects, _firstSenders[offer.Channel]));
                _firstSenders[offer.Channel] = offer.Sends ? _offers.Count : _firstSenders[offer.Channel];
            }
        }

        AwaitsOutside = false;
        var offers = CollectionsMarshal.AsSpan(_offers);
        foreach (ref var offer in offers)
        {
            for (var at = offer.Sends || offer.Channel == LfFacts.Time ? 0 : _firstSenders[offer.Channel]; at > 0; at = offers[at - 1].NextSender)
            {
                if (offers[at - 1] is var sender && sender.Symbol == offer.Symbol && !(sender.Selects && offer.Selects))
                {
                    moves.Add(new Move(MoveKind.Rendezvous, offer.Process, offer.Index, sender.Process, sender.Index));
                }
            }

            if (OutsideMove(offer.Channel, offer.Sends) is var (kind, port))
            {
                moves.Add(new Move(kind, offer.Process, offer.Index, port));
                AwaitsOutside = true;
            }
        }

        foreach (ref var offer in offers)
        {
            _firstSenders[offer.Channel] = 0;
        }
    }

    /// <summary>Makes a move from the state that was entered.</summary>
    /// <returns>False if the condition of a guard refuses it.</returns>
    /// <exception cref="LfTrap">The <see cref="Engine.Current"/> process trapped.</exception>
    public bool Make(Move move, int choice)
    {
        Undo();
        _choice = choice;
        Choices = 1;
        var process = ProcessAt(move.Process);
        if (move.Kind == MoveKind.Run)
        {
            Story?.Runs(process);
            Resume(process);
        }
        else if (!Complete(move, process, process.Waiters[move.Offer].Offer))
        {
            return false;
        }

        RunReady();
        return true;
    }

    public override void MakeReady(LfProcess process)
    {
        process.State = ProcessState.Ready;
        process.Site = NoSite;
        _ready.Enqueue(process);
    }

    public override bool Match(LfProcess process)
    {
        process.State = ProcessState.Waiting;
        return false;
    }

    // Memory without a declared range holds what was written to it.
    public override void Read(uint address, Span<byte> value, bool isMemory)
    {
        if (!isMemory || (value.Length <= sizeof(uint) && _inputs.IsDeclared(address)))
        {
            Choose(_inputs.Register(address, value.Length), value);
            Story?.Reads(value);
            return;
        }

        UnpackOutside();
        for (var index = 0; index < value.Length; index++)
        {
            value[index] = _deviceMemory.GetValueOrDefault(address + (uint)index);
        }
    }

    public override void Write(uint address, ReadOnlySpan<byte> value, bool isMemory)
    {
        for (var index = 0; isMemory && index < value.Length; index++)
        {
            UnpackOutside();
            _deviceMemory.Remove(address + (uint)index);
            if (value[index] != 0)
            {
                _deviceMemory.Add(address + (uint)index, value[index]);
            }
        }
    }

    public override void Print(ReadOnlySpan<byte> text) => Story?.Prints(text);

    private (MoveKind Kind, int Port)? OutsideMove(int channel, bool sends)
    {
        for (var index = 0; index < _inputs.Ports.Count; index++)
        {
            if (ChannelOf(_inputs.Ports[index].Module, _inputs.Ports[index].Port) == channel)
            {
                return (MoveKind.Host, index);
            }
        }

        return channel == LfFacts.Time ? (MoveKind.Time, 0) : channel < LfFacts.Time && !sends ? (MoveKind.Interrupt, 0) : null;
    }

    private void Choose(Input input, Span<byte> bytes)
    {
        Choices = Math.Min(input.Count, Input.MostValues);
        input.Write(_choice, bytes);
        _ = input.Gap is not null && Gaps.Add(input.Gap);
    }

    private bool Complete(Move move, LfProcess process, Offer offer)
    {
        var partner = move.Kind == MoveKind.Rendezvous ? ProcessAt(move.Partner) : null;
        var sent = partner?.Waiters[move.PartnerOffer].Offer ?? default;
        var message = partner is not null ? partner.Stack.AsSpan(sent.Offset, sent.Size) : offer.Sends
            ? process.Stack.AsSpan(offer.Offset, offer.Size)
            : Buffer(offer.Size);
        if (move.Kind == MoveKind.Host && !offer.Sends)
        {
            Choose(_inputs.Messages[move.Partner][offer.Symbol], message);
        }
        else if (move.Kind == MoveKind.Time && _hasClock)
        {
            // Only time-outs move the clock, each by its length.
            UnpackOutside();
            _clock = unchecked(_clock + (offer.Sends ? Math.Max(0, MemoryMarshal.Read<int>(message)) : 0));
            MemoryMarshal.Write(Buffer(sizeof(int)), _clock);
        }

        Story?.Communicates(move.Kind, process, offer, partner, sent, message);
        if (!offer.Sends && !Deliver(message, process, offer))
        {
            // And a guard that waits for a later time does, by a tick.
            process.Stack.AsSpan(offer.Offset, offer.Size).Clear();
            _clock = unchecked(_clock + (move.Kind == MoveKind.Time ? 1 : 0));
            Story?.Refuses();
            return move.Kind == MoveKind.Time;
        }

        if (partner is not null)
        {
            partner.Chosen = sent.Index;
            partner.OfferCount = 0;
            MakeReady(partner);
        }

        process.Chosen = offer.Index;
        process.OfferCount = 0;
        MakeReady(process);
        return true;
    }

    private void Resume(LfProcess process)
    {
        process.Site = NoSite;
        Run(process, Grain == Grain.Actions ? 1 : Fuel);
    }

    // What a process does up to its next pause or wait commutes with all that the
    // others can do, so it may as well be done now.
    private void RunReady()
    {
        for (var runs = 0; Grain != Grain.Actions && runs < MostProcesses && _ready.TryDequeue(out var process); runs++)
        {
            Resume(process);
        }
    }
}
