namespace Giotto.Isolation;

/// <summary>
/// The memory of a monitored run: a mark and a version, the slot for requests, the ring of records, and then the
/// description to the end of the file. The version fixes every size, so neither side takes one from the memory.
/// </summary>
internal sealed class MonitorRegion : IDisposable
{
    /// <summary>Changes whenever the layout, the description or a <see cref="MonitorRecord"/> does.</summary>
    public const int Version = 1;

    private const int Mark = 'G' | ('I' << 8) | ('O' << 16) | ('M' << 24);
    private const int Pages = 128;
    private const int SlotStart = SharedBlock.CacheLine;
    private const int RingStart = SlotStart + RequestSlot.Size;
    private const int LongestDescription = 1 << 28;

    private static readonly int RingSize = BroadcastRing.SizeFor(Pages);
    private static readonly int DescriptionStart = RingStart + RingSize;

    private readonly string _name;
    private readonly SharedFile _file;

    /// <exception cref="GiottoException">The file cannot be opened, or is no region of this version.</exception>
    public MonitorRegion(MonitorFolder folder, string path)
    {
        const FileShare All = FileShare.ReadWrite | FileShare.Delete;
        _name = folder.Name;
        _file = folder.Guard(() => new SharedFile(File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, All)));
        try
        {
            CheckHeader(folder.Guard(() => _file.Length < SlotStart ? default : _file.Block(0, SlotStart)));
            Requests = new RequestSlot(_file.Block(SlotStart, RequestSlot.Size));
            Records = new BroadcastRing(_file.Block(RingStart, RingSize));
        }
        catch (GiottoException)
        {
            _file.Dispose();
            throw;
        }
    }

    public RequestSlot Requests { get; }

    public BroadcastRing Records { get; }

    /// <summary>Writes a new region. Every byte is written, so that a full file system is an error now and no crash later.</summary>
    public static void Write(Stream file, RunDescription description)
    {
        file.Write(BitConverter.GetBytes(Mark));
        file.Write(BitConverter.GetBytes(Version));
        var zeros = new byte[BroadcastRing.PageSize];
        while (file.Position < DescriptionStart)
        {
            file.Write(zeros, 0, (int)Math.Min(zeros.Length, DescriptionStart - file.Position));
        }

        file.Write(description.ToBytes());
    }

    /// <exception cref="GiottoException">It is damaged.</exception>
    public RunDescription ReadDescription()
    {
        try
        {
            var length = (int)(_file.Length - DescriptionStart);
            return RunDescription.Read(_file.Block(DescriptionStart, length).Bytes(0, length));
        }
        catch (GiottoException)
        {
            throw MonitorErrors.Damaged(_name);
        }
    }

    public void Dispose() => _file.Dispose();

    private void CheckHeader(SharedBlock header)
    {
        if (header.Length == 0 || header.Word(0) != Mark)
        {
            throw MonitorErrors.Damaged(_name);
        }

        if (header.Word(sizeof(int)) is not Version and var version)
        {
            throw MonitorErrors.OtherVersion(_name, version, Version);
        }

        if (_file.Length - DescriptionStart is < 0 or > LongestDescription)
        {
            throw MonitorErrors.Damaged(_name);
        }
    }
}
