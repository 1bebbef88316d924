namespace Giotto.App;

/// <summary>The kinds of record in the ring of events. Each has an event, a call's number and a value.</summary>
internal enum EventRecord
{
    Occurrence,

    /// <summary>A send or a receive on an LF port, which the app awaits.</summary>
    Call,

    /// <summary>The app has given up the call with this number.</summary>
    Withdrawal,
}
