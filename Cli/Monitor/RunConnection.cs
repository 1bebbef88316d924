using System.Diagnostics;
using Giotto.Isolation;

namespace Giotto.Cli.Monitor;

internal enum RunStatus
{
    /// <summary>No app has published under the name, or none that this tool can read.</summary>
    Waiting,
    Running,

    /// <summary>The process is there, but is stopped or starved.</summary>
    Silent,

    /// <summary>The process has died without ending its run.</summary>
    Gone,
    Ended,
}

/// <summary>The region of one run, with this monitor's place in it. It is for one thread at a time.</summary>
internal sealed class RunConnection : IDisposable
{
    private const int SilenceMilliseconds = 1_000;

    // A run that is faster than its reader must not keep the page from its turn.
    private const int MostRecordsAtOnce = 200_000;

    private readonly string _name;
    private readonly MonitorRegion _region;
    private readonly BroadcastRing.Reader _reader;
    private long _heardAt = Environment.TickCount64;

    /// <exception cref="GiottoException">The file is damaged, or is of another version.</exception>
    public RunConnection(MonitorFolder folder, string path)
    {
        _name = folder.Name;
        _region = new MonitorRegion(folder, path);
        _reader = new BroadcastRing.Reader(_region.Records);
        try
        {
            Run = new WatchedRun(Path.GetFileNameWithoutExtension(path), _region.ReadDescription());
        }
        catch (GiottoException)
        {
            _region.Dispose();
            throw;
        }
    }

    public WatchedRun Run { get; }

    public RunStatus Status { get; private set; } = RunStatus.Running;

    /// <summary>Null unless some record could not be read.</summary>
    public GiottoException? Damage { get; private set; }

    public RequestSlot Requests => _region.Requests;

    /// <summary>Takes what is new.</summary>
    public void Read()
    {
        try
        {
            for (var count = 0; count < MostRecordsAtOnce && _reader.TryRead(out var record); count++)
            {
                _heardAt = Environment.TickCount64;
                Status = RunStatus.Running;
                Run.Take(record);
            }
        }
        catch (GiottoException)
        {
            Damage ??= MonitorErrors.Damaged(_name);
        }

        Run.History.Trim(Run.Now);
        if (Run.HasEnded)
        {
            Status = RunStatus.Ended;
        }
        else if (Status != RunStatus.Gone && Environment.TickCount64 - _heardAt > SilenceMilliseconds)
        {
            Status = Exists(Run.Description.ProcessId) ? RunStatus.Silent : RunStatus.Gone;
        }
    }

    public void Dispose() => _region.Dispose();

    private static bool Exists(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
