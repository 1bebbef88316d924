using Giotto.ECode;

namespace Giotto.Isolation;

/// <summary>A monitor's wish to set a parameter. Its number is not 0.</summary>
internal sealed record SetRequest(int Number, string Name, string Value);

/// <summary>
/// Room for one request to a run. No lock guards it, since a monitor may stop or die at any moment. If two monitors
/// write at once, the checksum is wrong and the run takes neither request.
/// </summary>
internal sealed class RequestSlot(SharedBlock block)
{
    public const int Size = 1 << 14;

    private const int BodyStart = 2 * sizeof(int);

    private ref int Number => ref block.Word(0);

    private ref int Checksum => ref block.Word(sizeof(int));

    private Span<byte> Body => block.Bytes(BodyStart, Size - BodyStart);

    public bool IsFree => Volatile.Read(ref Number) == 0;

    /// <returns>False if the request is too long.</returns>
    public bool TryPost(SetRequest request)
    {
        var body = new byte[Body.Length];
        var record = new RecordWriter(body);
        record.Int(request.Number);
        record.Text(request.Name);
        record.Text(request.Value);
        if (record.Fits)
        {
            body.CopyTo(Body);
            Checksum = Fnv.Checksum(body);
            Volatile.Write(ref Number, request.Number);
        }

        return record.Fits;
    }

    /// <summary>Empties the slot if it holds this request. Of the run and the monitor, only one succeeds.</summary>
    public bool TryRemove(int number) => Interlocked.CompareExchange(ref Number, 0, number) == number;

    /// <returns>Null if there is no request, or only a damaged one.</returns>
    public SetRequest? Take()
    {
        var number = Volatile.Read(ref Number);
        if (number == 0)
        {
            return null;
        }

        var body = Body.ToArray();
        var checksum = Checksum;
        if (!TryRemove(number) || checksum != Fnv.Checksum(body))
        {
            return null;
        }

        try
        {
            var record = new RecordReader(body);
            return new SetRequest(record.Int(), record.Name(), record.Name());
        }
        catch (GiottoException)
        {
            return null;
        }
    }
}
