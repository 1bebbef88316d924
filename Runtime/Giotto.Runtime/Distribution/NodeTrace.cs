using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Distribution;

/// <summary>
/// What a node's trace says of the other nodes under the policy to hold: each result that took effect, and each that
/// was missed. A simulation that is given those rows takes them in place of the bus, and writes them again.
/// </summary>
internal sealed class NodeTrace
{
    private const string MissKind = "miss";

    private readonly Machine _machine;
    private readonly List<Source> _sources;
    private readonly Action<Miss>? _onMiss;
    private readonly UserFunction _missHandler = new(null, "the miss handler");
    private readonly List<StandIn> _missed;
    private readonly Dictionary<StandIn, Source> _sourceOf;

    // The traces of nodes may be merged, so the rows say whose they are.
    private readonly string _token;

    public NodeTrace(NodeContext node, List<StandIn> received, Action<Miss>? onMiss)
    {
        _machine = node.Machine;
        _onMiss = onMiss;
        _token = Topology.Token(node.Name);
        _missed = new List<StandIn>(received.Count);
        _sources = received.ConvertAll(task => new Source(this, task, node.Topology.Nodes[task.Share.Node]));
        _sourceOf = _sources.ToDictionary(source => source.Task);
        Recording = new NodeRecording { RowName = $"node {_token}", IsAlone = node.IsAlone, Kinds = Kinds };
    }

    public NodeRecording Recording { get; }

    public bool IsReplayed => Recording.Start is not null;

    /// <summary>From now on the trace has all that a replay needs.</summary>
    public void BeginRecording()
    {
        _machine.Observer?.ObserveNode(_machine.Now, NodeRecording.JoinedKind, Row(Recording.RowName, _ => { }));
        foreach (var source in _machine.Observer is null ? [] : _sources)
        {
            var row = Row(source.RowName, source.Task.WriteRow);
            source.Task.Record = () => _machine.Observer!.ObserveNode(_machine.Now, NodeRecording.ReceivedKind, row);
        }
    }

    /// <summary>Notes a miss of the coming instant.</summary>
    public void AddMiss(StandIn task) => _missed.Add(task);

    /// <summary>Tells the trace and the handler of misses what the instant that begins has got.</summary>
    public void BeginInstant()
    {
        foreach (var source in _sources)
        {
            source.Task.BeginInstant();
        }

        foreach (var task in _missed)
        {
            Report(_sourceOf[task]);
        }

        _missed.Clear();
    }

    private static Port<ValueTuple> Row(string name, Action<ValueText> write) =>
        new() { Name = name, Format = (text, ref _) => write(text) };

    private IEnumerable<(string Kind, Dictionary<string, IInput> Inputs)> Kinds() =>
    [
        (NodeRecording.ReceivedKind, _sources.ToDictionary(item => item.RowName, IInput (item) => new ReceivedRow(item))),
        (MissKind, _sources.ToDictionary(item => item.Task.Share.Name, IInput (item) => new MissRow(this, item))),
    ];

    private void Report(Source source)
    {
        var task = source.Task.Share.Name;
        _machine.Emit(TraceKind.Miss, task, source.MissValue);
        _machine.Calls.Enter(_missHandler);
        _onMiss?.Invoke(new Miss(task, source.Node, TimeSpan.FromTicks(_machine.Now * TimeSpan.TicksPerMicrosecond)));
        _machine.Calls.Leave();
    }

    private sealed class Source(NodeTrace trace, StandIn task, string node)
    {
        public StandIn Task { get; } = task;

        /// <summary>The node that runs it.</summary>
        public string Node { get; } = node;

        public string RowName { get; } = $"{task.Share.Name}@{trace._token}";

        /// <summary>A miss names its node only where that could be one of several.</summary>
        public string? MissValue { get; } = task.Share.Readers.Count > 1 ? $"on {trace._token}" : null;
    }

    private sealed class ReceivedRow(Source source) : IInput
    {
        public bool IsText => false;

        public void Parse(ValueText text, bool apply) => source.Task.ReadRow(text, apply);
    }

    private sealed class MissRow(NodeTrace trace, Source source) : IInput
    {
        public bool IsText => false;

        public void Parse(ValueText text, bool apply)
        {
            string? value = "";
            text.Text(ref value);
            if (apply && value == (source.MissValue ?? ""))
            {
                trace.Report(source);
            }
        }
    }
}
