using Giotto.Isolation;
using Giotto.Tracing;

namespace Giotto.Runtime.Tests.Monitoring;

/// <summary>The least that a monitor can be: it reads what a run publishes, and posts requests.</summary>
internal sealed class Tap : IDisposable
{
    private readonly BroadcastRing.Reader _reader;
    private readonly RowFormatter _formatter = new();
    private readonly Dictionary<int, string?> _answers = [];

    public Tap(string name)
    {
        var folder = new MonitorFolder(name);
        Region = new MonitorRegion(folder, folder.FindRun()!);
        Description = Region.ReadDescription();
        _reader = new BroadcastRing.Reader(Region.Records);
    }

    public MonitorRegion Region { get; }

    public RunDescription Description { get; }

    /// <summary>As a trace has them. One that was too large has the value <c>large</c>.</summary>
    public List<string> Rows { get; } = [];

    public Dictionary<string, string> Held { get; } = [];

    public string? Stall { get; private set; }

    /// <summary>Null until the run has ended, and then its error or the empty text.</summary>
    public string? End { get; private set; }

    public static string NewName() => $"test-{Guid.NewGuid():N}";

    /// <summary>Options for a monitored run that leaves the other tests their processors.</summary>
    public static MachineOptions Options() => new() { Monitor = NewName(), Priority = 0, LockMemory = false };

    public void ReadUntil(Func<bool> condition) => Eventually(() =>
    {
        while (_reader.TryRead(out var record))
        {
            Take(new RecordReader(record));
        }

        return condition();
    });

    public void ReadUntilRow(string end) => ReadUntil(() => Rows.Exists(row => row.EndsWith(end, StringComparison.Ordinal)));

    /// <returns>Why the run has refused, or null.</returns>
    public string? Set(string name, string value)
    {
        var number = _answers.Count + 1;
        Assert.IsTrue(Region.Requests.TryPost(new SetRequest(number, name, value)));
        ReadUntil(() => _answers.ContainsKey(number));
        return _answers[number];
    }

    public void Dispose() => Region.Dispose();

    private void Take(RecordReader record)
    {
        var type = (MonitorRecord)record.Int();
        var time = record.Time();
        switch (type)
        {
            case MonitorRecord.Row or MonitorRecord.LargeRow:
                Assert.AreEqual(Rows.Count, record.Long(), "Rows were lost.");
                AddRow(time, record.Name(), record.Name(), type == MonitorRecord.Row ? record.Name() : "large");
                break;
            case MonitorRecord.Held:
                Held[$"{record.Name()} {record.Name()}"] = record.Name();
                break;
            case MonitorRecord.Figures:
                _ = (record.Long(), record.Long(), record.Long(), record.Long());
                Stall = record.Text();
                break;
            case MonitorRecord.Answer:
                _answers[record.Int()] = record.Text();
                break;
            case MonitorRecord.End:
                End = record.Text() ?? "";
                break;
        }
    }

    private void AddRow(long time, string kind, string name, string value)
    {
        var isText = Description.Ports.Exists(port => port.Name == name && port.IsText);
        Rows.Add(_formatter.Format(time, kind, name, value, isText).TrimEnd('\n').ToString());
    }
}
