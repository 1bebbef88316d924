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

    /// <summary>Time passes, since nothing else can happen at once. It has no process.</summary>
    Wait,
}

/// <summary>Something that can happen next to a process, by its offer with this index.</summary>
internal readonly record struct Move(MoveKind Kind, int Process, int Offer = 0, int Partner = 0, int PartnerOffer = 0);
