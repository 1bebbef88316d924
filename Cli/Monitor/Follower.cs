using Giotto.Isolation;

namespace Giotto.Cli.Monitor;

/// <summary>What a monitor knows at one moment.</summary>
/// <param name="Name">The name that it follows.</param>
/// <param name="Status">How the app is.</param>
/// <param name="Run">The current run, or the last one.</param>
/// <param name="Problem">What keeps the monitor from reading all.</param>
internal sealed record Situation(string Name, RunStatus Status, WatchedRun? Run, string? Problem)
{
    public string Sentence => Status switch
    {
        RunStatus.Waiting => $"Waiting for an app that is started with --monitor {Name}.",
        RunStatus.Running => $"Watching process {Run!.Description.ProcessId}.",
        RunStatus.Silent => $"Process {Run!.Description.ProcessId} does not answer. It may be stopped, or in a debugger.",
        RunStatus.Gone => $"Process {Run!.Description.ProcessId} has died. Waiting for the next run.",
        _ => "The run has ended. Waiting for the next one.",
    };
}

/// <summary>Follows the runs of one name, on a thread of its own. Any thread may use it.</summary>
internal sealed class Follower : IDisposable
{
    private const int PauseMilliseconds = 20;
    private const int ReadsBetweenSearches = 5;

    private readonly MonitorFolder _folder;
    private readonly Action<string> _report;
    private readonly Lock _gate = new();
    private readonly ManualResetEventSlim _isClosing = new(initialState: false, spinCount: 0);
    private readonly Thread _thread;
    private RunConnection? _connection;
    private string? _path;
    private GiottoException? _problem;
    private string? _reported;

    /// <param name="folder">The name, and where to look for it.</param>
    /// <param name="report">Is told each change of the situation.</param>
    public Follower(MonitorFolder folder, Action<string> report)
    {
        _folder = folder;
        _report = report;
        _thread = new Thread(Follow) { Name = "Giotto follower", IsBackground = true };
    }

    public void Start() => _thread.Start();

    /// <summary>Nothing changes while <paramref name="look"/> runs, and it must keep nothing that can change.</summary>
    public T Look<T>(Func<Situation, T> look) => Use(connection => look(new Situation(
        _folder.Name,
        connection?.Status ?? RunStatus.Waiting,
        connection?.Run,
        (_problem ?? connection?.Damage)?.Diagnostic)));

    /// <summary>The connection stays open while <paramref name="use"/> runs.</summary>
    public T Use<T>(Func<RunConnection?, T> use)
    {
        lock (_gate)
        {
            return use(_connection);
        }
    }

    public void Dispose()
    {
        _isClosing.Set();
        if (_thread.IsAlive)
        {
            _thread.Join();
        }

        lock (_gate)
        {
            Disconnect();
        }

        _isClosing.Dispose();
    }

    private void Follow()
    {
        for (var turn = 0; turn == 0 || !_isClosing.Wait(PauseMilliseconds); turn++)
        {
            lock (_gate)
            {
                if (turn % ReadsBetweenSearches == 0)
                {
                    Search();
                }

                _connection?.Read();
            }

            var news = Look(situation => situation.Problem ?? $"{situation.Run?.Error} {situation.Sentence}".Trim());
            if (news != _reported)
            {
                _report(_reported = news);
            }
        }
    }

    // A run that has ended stays on show until there is another.
    private void Search()
    {
        string? path = null;
        try
        {
            path = _folder.FindRun();
            _problem = null;
            if (path is not null && path != _path)
            {
                Disconnect();
                _connection = new RunConnection(_folder, path);
                _path = path;
            }
        }
        catch (GiottoException error)
        {
            // A file that has just gone belongs to a run that has just ended.
            _problem = path is null || File.Exists(path) ? error : null;
        }
    }

    private void Disconnect()
    {
        _connection?.Dispose();
        _connection = null;
    }
}
