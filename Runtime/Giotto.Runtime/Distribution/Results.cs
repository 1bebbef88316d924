namespace Giotto.Distribution;

/// <summary>What is new about one task. It points into the bytes of its message.</summary>
internal readonly ref struct Result
{
    /// <summary>The id of the shared task.</summary>
    public int Task { get; init; }

    /// <summary>No value that has not been sent by now appears at or before this time.</summary>
    public long Horizon { get; init; }

    /// <summary>When the values appear.</summary>
    public long Time { get; init; }

    public WireVersion Version { get; init; }

    /// <summary>How many values it has: one for each shared port, or none if it is only a promise.</summary>
    public int Width { get; init; }

    /// <summary>Those, for <see cref="WireReader.Value"/>.</summary>
    public ReadOnlySpan<byte> Values { get; init; }
}

/// <summary>A piece of a node's stream of results, read where it lies. A <c>foreach</c> gives its results.</summary>
internal ref struct Results
{
    private WireReader _bytes;
    private int _remaining;

    /// <param name="version">That of its head.</param>
    /// <param name="body">What lies between its head and its tail.</param>
    public Results(WireVersion version, ReadOnlySpan<byte> body)
    {
        Version = version;
        Body = body;
        _bytes = new WireReader(body);
        Sequence = _bytes.Long();
        SentAt = _bytes.Long();
        _remaining = _bytes.Count();
    }

    public WireVersion Version { get; }

    public ReadOnlySpan<byte> Body { get; }

    public long Sequence { get; }

    /// <summary>The sender's logical time.</summary>
    public long SentAt { get; }

    public Result Current { get; private set; }

    public readonly bool IsWellFormed()
    {
        var rest = this;
        while (rest.MoveNext())
        {
        }

        return rest._bytes.IsReadWhole;
    }

    public readonly Results GetEnumerator() => this;

    public bool MoveNext()
    {
        if (_remaining == 0)
        {
            return false;
        }

        _remaining--;
        var task = _bytes.Int();
        var horizon = _bytes.Long();
        var time = _bytes.Long();
        var width = _bytes.Count();
        var values = _bytes.Rest;
        for (var index = 0; index < width; index++)
        {
            _bytes.Value(Version);
        }

        values = values[..^_bytes.Rest.Length];
        Current = new Result { Task = task, Horizon = horizon, Time = time, Version = Version, Width = width, Values = values };
        return !_bytes.HasFailed;
    }
}
