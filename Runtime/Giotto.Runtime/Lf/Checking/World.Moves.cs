using System.Runtime.InteropServices;
using Giotto.CompilerServices;

namespace Giotto.Lf.Checking;

// There are no queues here: any sender may meet any receiver, and any interrupt may come.
internal sealed partial class World
{
    private const int NoSite = -1;

    // The work after which a process that only computes gets a state of its own, so that a loop without end is a cycle.
    private const int Fuel = 100_000;

    private readonly Inputs _inputs;
    private readonly Queue<LfProcess> _ready = [];
    private readonly List<(int Process, int Index, int Channel, int Symbol, bool Sends, bool Selects, int NextSender)> _offers =
        [];
    private bool[] _marks = new bool[64];

    // For each channel, 1 more than the index in the offers of its last sender.
    private int[] _firstSenders = new int[64];

    public Choices Choices { get; } = new();

    /// <summary>The processes that went on in the last move.</summary>
    public List<int> Woken { get; } = [];

    /// <summary>Whether the state that moves were last found for awaits something from outside.</summary>
    public bool AwaitsOutside { get; private set; }

    /// <summary>Why some inputs that were used are not covered.</summary>
    public HashSet<string> Gaps { get; } = [];

    /// <summary>If set, it is told what each move does.</summary>
    public Story? Story { get; set; }

    /// <summary>Makes the first state.</summary>
    public void Boot()
    {
        StartModules();

        // A guess needs a move to be a choice of.
        if (Clock.IsTimed || !Array.Exists(Modules, module => module.Code.ReadsTime))
        {
            RunReady(0);
        }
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

        if (Clock.IsTimed && AwaitsOutside && !moves.Exists(move => !IsEvent(move) && this.CanMake(move)))
        {
            moves.Add(new Move(MoveKind.Wait, 0));
        }
    }

    /// <summary>Makes a move from the state that was entered.</summary>
    /// <returns>False if the condition of a guard refuses it, or its time-out is not due.</returns>
    /// <exception cref="LfTrap">The <see cref="Engine.Current"/> process trapped.</exception>
    public bool Make(Move move, int choice)
    {
        Undo();
        Choices.Begin(choice);
        if (move.Kind == MoveKind.Wait)
        {
            Wait();
            return true;
        }

        var process = ProcessAt(move.Process);
        var work = 0L;
        if (move.Kind == MoveKind.Run)
        {
            Story?.Runs(process);
            Woken.Add(process.Id);
            work = Resume(process, Grain == Grain.Actions ? 1 : Fuel);
        }
        else if (!Complete(move, process, process.Waiters[move.Offer].Offer))
        {
            return false;
        }

        RunReady(work);
        return true;
    }

    /// <returns>The work that the process did.</returns>
    public int Resume(LfProcess process, int fuel)
    {
        process.Site = NoSite;
        process.SavedFuel = 0;
        Run(process, fuel);
        return fuel - process.SavedFuel - process.Fuel;
    }

    public override int Time(int time) => Clock.Operand(time);

    public override bool Guess(bool holds) => Clock.IsTimed ? holds : Choices.Guess();

    public override void MakeReady(LfProcess process)
    {
        process.State = ProcessState.Ready;
        process.Site = NoSite;
        _ready.Enqueue(process);
        Woken.Add(process.Id);
    }

    public override bool Match(LfProcess process)
    {
        process.State = ProcessState.Waiting;
        return false;
    }

    public override void Read(uint address, Span<byte> value, bool isMemory)
    {
        if (isMemory)
        {
            ReadMemory(address, value, null);
            return;
        }

        Choose(_inputs.Register(address, value.Length), value);
        Story?.Reads(value, null);
    }

    public override void Read(uint address, Span<byte> value, LfShape layout) => ReadMemory(address, value, layout);

    public override void Write(uint address, ReadOnlySpan<byte> value, bool isMemory)
    {
        if (isMemory)
        {
            Outside.Write(address, value);
        }
    }

    public override void Print(ReadOnlySpan<byte> text) => Story?.Prints(text);

    private static bool IsEvent(Move move) => move.Kind is MoveKind.Host or MoveKind.Interrupt;

    // Memory without a declared range holds what was written to it.
    private void ReadMemory(uint address, Span<byte> value, LfShape? layout)
    {
        Outside.Read(address, value);
        if (_inputs.Memory(address, value.Length, layout) is { } input)
        {
            Choose(input, value);
            Story?.Reads(value, layout);
        }
    }

    private void Wait() => Clock.Wait(
        isWatched: _offers.Exists(offer => offer is { Channel: LfFacts.Time, Sends: false }),
        mayBeInterrupted: _offers.Exists(offer =>
            OutsideMove(offer.Channel, offer.Sends)?.Kind is MoveKind.Host or MoveKind.Interrupt));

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
        input.Write(Choices.Choose(Math.Min(input.Count, Input.MostValues)), bytes);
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
        else if (move.Kind == MoveKind.Time && !offer.Sends)
        {
            MemoryMarshal.Write(message, Clock.Read(offer.Site, process));
        }
        else if (move.Kind == MoveKind.Time && Clock.IsTimed && MemoryMarshal.Read<int>(message) > 0)
        {
            return false;
        }

        Story?.Communicates(move.Kind, process, offer, partner, sent, message);
        if (!offer.Sends && !Deliver(message, process, offer))
        {
            return false;
        }

        if (IsEvent(move))
        {
            Clock.BeginEvent();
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

    // What a process does up to its next pause or wait commutes with all that the
    // others can do, so it may as well be done now.
    private void RunReady(long work)
    {
        for (var runs = 0; Grain != Grain.Actions && runs < MostProcesses && _ready.TryDequeue(out var process); runs++)
        {
            work += Resume(process, Fuel);
        }

        if (Clock.IsTimed)
        {
            Clock.Spend(work);
        }
    }
}
