namespace Giotto.App;

/// <summary>What a record in the ring of events is. Each has an event's place in the catalog, a call's number and a value.</summary>
internal enum EventRecord
{
    Occurrence,

    /// <summary>A send or a receive on an LF port, which the app awaits.</summary>
    Call,

    /// <summary>The app has given up the call with this number.</summary>
    Withdrawal,
}
