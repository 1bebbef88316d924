using System.Collections.Concurrent;
using Giotto.App;
using Giotto.Kernel;

namespace Giotto.Tests;

/// <summary>The nodes of one placement in this process, each started when the test says.</summary>
internal sealed class Cluster(IReadOnlyList<ModuleDefinition> modules, params string[] placement) : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<Member> _members = [];

    public EmbeddedBus Bus { get; init; } = new();

    public bool IsSimulated { get; init; }

    public Action<MachineOptions> Configure { get; init; } = _ => { };

    public Member Start(string node, Action<MachineOptions>? configure = null)
    {
        ConcurrentQueue<string> rows = [];
        ConcurrentQueue<string> warnings = [];
        var options = new MachineOptions { Priority = 0, LockMemory = false, MaxSpin = TimeSpan.Zero };
        options.Listeners.Add(row => rows.Enqueue(row.ToString()));
        options.Node.PlacementFile = _folder.Write("nodes.properties", Placements.Text(placement));
        options.Node.Name = node;
        options.Node.Bus = Bus;
        options.Node.PeerTimeout = TimeSpan.FromMinutes(1);
        Configure(options);
        configure?.Invoke(options);
        var run = new ProgramRun(modules, options, IsSimulated ? RunKind.Simulated : RunKind.RealTime, warnings.Enqueue);
        if (!run.Load())
        {
            run.Completion.GetAwaiter().GetResult();
        }

        _members.Add(new Member(run, rows, warnings));
        run.Start();
        return _members[^1];
    }

    public List<Member> StartAll() => Placements.Nodes(placement).ConvertAll(node => Start(node));

    /// <summary>The union of the traces, once all nodes have ended.</summary>
    public async Task<List<string>> Finish()
    {
        await Task.WhenAll(_members.Select(member => member.Completion));
        return Placements.Sorted(_members.SelectMany(member => member.Rows));
    }

    public void Dispose()
    {
        _members.ForEach(member => member.Run.RequestEnd());
        _folder.Dispose();
    }

    public sealed record Member(ProgramRun Run, ConcurrentQueue<string> Rows, ConcurrentQueue<string> Warnings)
    {
        public Machine Machine => Run.Machine;

        /// <summary>The limit only keeps a failure from hanging.</summary>
        public Task Completion => Run.Completion.WaitAsync(TimeSpan.FromSeconds(90));

        public NodeStatistics Statistics => Run.Node!.GetStatistics();

        public async Task<string> Failure()
        {
            var error = await Assert.ThrowsAsync<GiottoException>(() => Completion);
            return $"{error.Code}: {error.Message}";
        }
    }
}
