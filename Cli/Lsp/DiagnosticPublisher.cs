using System.Diagnostics;
using System.Threading.Channels;
using Giotto.Cli.Projects;
using Giotto.Compiler.Source;

namespace Giotto.Cli.Lsp;

/// <summary>
/// Keeps the editor's diagnostics up to date. One loop follows edits and the disk with the quick checks. Another runs
/// the slow ones when typing pauses, and has the first publish what it found.
/// </summary>
internal sealed class DiagnosticPublisher(Workspace workspace, Func<PublishedDiagnostics, Task> send, Action<Exception> complain)
{
    private const int RestPerLook = 50;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan LeastRest = TimeSpan.FromSeconds(1);

    private readonly Channel<bool> _changes = Latest<bool>();
    private readonly Channel<WorkspaceState> _toSearch = Latest<WorkspaceState>();
    private Dictionary<string, Sent> _sent = [];
    private WorkspaceState? _published;
    private int _searches;
    private int _publishedSearches;

    public Action<SourceFile, ProjectSnapshot> Search { get; init; } = SlowChecks.Run;

    /// <summary>Has the diagnostics brought up to date. Calls that come faster than that are merged.</summary>
    public void Wake() => _changes.Writer.TryWrite(true);

    public Task RunAsync(CancellationToken end) => Task.WhenAll(
        Task.Run(() => ForEachAsync(_changes, _ => PublishAsync(), end), end),
        Task.Run(() => ForEachAsync(_toSearch, state => SearchAsync(state, end), end), end),
        Task.Run(() => FollowDiskAsync(end), end));

    private static Channel<T> Latest<T>() =>
        Channel.CreateBounded<T>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    private async Task ForEachAsync<T>(Channel<T> channel, Func<T, Task> handle, CancellationToken end)
    {
        await foreach (var item in channel.Reader.ReadAllAsync(end))
        {
            try
            {
                await handle(item);
            }
            catch (Exception error) when (!end.IsCancellationRequested)
            {
                complain(error);
            }
        }
    }

    // Not every editor reports changes on disk, and no system does on every drive. A large tree is looked at less often.
    private async Task FollowDiskAsync(CancellationToken end)
    {
        for (var rest = LeastRest; ;)
        {
            await Task.Delay(rest, end);
            var look = Stopwatch.StartNew();
            workspace.Refresh();
            workspace.Current();
            rest = TimeSpan.FromTicks(Math.Clamp(look.Elapsed.Ticks * RestPerLook, LeastRest.Ticks, 10 * LeastRest.Ticks));
            Wake();
        }
    }

    private async Task PublishAsync()
    {
        var searches = Volatile.Read(ref _searches);
        var state = workspace.Current();
        if (state.Open == _published?.Open && state.Projects.SequenceEqual(_published.Projects) && searches == _publishedSearches)
        {
            return;
        }

        _published = state;
        _publishedSearches = searches;
        var found = ProjectDiagnostics.Of(state.Projects);
        Dictionary<string, Sent> sent = [];
        foreach (var path in state.Open.Keys.Union(found.Keys))
        {
            var open = state.Open.GetValueOrDefault(path);
            var uri = open?.Uri ?? Places.UriOf(path);
            var now = sent[uri] = new Sent(open?.Source, found.GetValueOrDefault(path) ?? []);
            if (!_sent.Remove(uri, out var before) || !ReferenceEquals(before.Source, now.Source) || !before.Items.SequenceEqual(now.Items))
            {
                await send(new PublishedDiagnostics(uri, open?.Version, now.Items));
            }
        }

        foreach (var (uri, _) in _sent.Where(entry => entry.Value.Items.Count > 0))
        {
            await send(new PublishedDiagnostics(uri, null, []));
        }

        _sent = sent;
        _toSearch.Writer.TryWrite(state);
    }

    private async Task SearchAsync(WorkspaceState state, CancellationToken end)
    {
        await Task.Delay(Pause, end);
        foreach (var project in state.Projects)
        {
            foreach (var source in project.Sources.Where(source => SlowChecks.AreDue(source, project)))
            {
                if (_toSearch.Reader.Count > 0)
                {
                    return;
                }

                await Task.Factory.StartNew(() => Search(source, project), end, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                Interlocked.Increment(ref _searches);
                Wake();
            }
        }
    }

    private sealed record Sent(SourceFile? Source, List<EditorDiagnostic> Items);
}
