using Giotto.App;
using Giotto.Cli.Monitor;
using Giotto.Compiler.Tests.Analysis;
using Giotto.Isolation;

namespace Giotto.Compiler.Tests.Monitoring;

/// <summary>What a monitor makes of records, at logical times that no test could wait for.</summary>
[TestClass]
public sealed class HistoryTests : IDisposable
{
    private const long Second = 1_000_000;

    private readonly TempFolder _temp = new();
    private readonly MonitorRegion _region;
    private readonly MonitorWriter _writer;
    private readonly RunConnection _connection;

    public HistoryTests()
    {
        var folder = new MonitorFolder("a", _temp["own"]);
        var description = new RunDescription(1, false, [], [new TaskDescription("Amp.scale", 2_000, 10_000, 10_000)]);
        var path = folder.Create(file => MonitorRegion.Write(file, description));
        _region = new MonitorRegion(folder, path);
        _writer = new MonitorWriter(_region.Records);
        _connection = new RunConnection(folder, path);
    }

    [TestMethod]
    public void TheLastMinuteBeginsWithWhatHeldBefore()
    {
        Write(0, "mode", "Amp", "on");
        Write(0, "parameter", "Amp.gain", "7");
        for (var second = 1; second <= 100; second++)
        {
            Write(second * Second, "actuator", "Amp.level", $"{second}");
        }

        var text = string.Concat(new SavedTrace(_connection.Run.History).Pieces());
        string[] expected =
        [
            "time_us,kind,name,value", "40000000,dropped,,41", "40000000,mode,Amp,on", "40000000,parameter,Amp.gain,7",
            "40000000,actuator,Amp.level,39", .. Enumerable.Range(40, 61).Select(second => $"{second}000000,actuator,Amp.level,{second}"),
        ];
        Lines.AreEqual(expected, Lines.Of(text.TrimEnd()));
        Assert.AreEqual("0: 40000000:7", Points(SignalSource.Value, "Amp.gain"));

        using var tool = new ToolFolder(Bench.Amplifier).With("saved.csv", text);
        tool.Succeeds("report --trace @saved.csv -o @saved.html");
    }

    [TestMethod]
    public void MissedRowsAreAGapInThePlotsAndInTheTrace()
    {
        Write(10, "actuator", "Amp.level", "1");
        _writer.SkipRows(5);
        Write(90, "execution", "Amp.scale", "[80 81 6]");
        _writer.Held("actuator", "Amp.level", "1");
        _writer.Held("actuator", "Amp.level", "1");
        Write(95, "overrun", "Amp.scale", "");

        Assert.AreEqual("10:1 10: 90:1", Points(SignalSource.Value, "Amp.level"));
        Assert.AreEqual("10: 90:6", Points(SignalSource.Task, "Amp.scale"));
        Assert.Contains("\n10,dropped,,5\n", string.Concat(new SavedTrace(_connection.Run.History).Pieces()));
        Assert.AreEqual(
            "5 rows missed by the monitor, 1 overrun",
            string.Join(", ", _connection.Run.Incidents.Select(incident => $"{incident.Count} {incident.What}")));
    }

    [TestMethod]
    public void ALongHistoryComesInSeveralAnswersWithEachPointOnce()
    {
        const int Count = 200_000;
        for (var number = 0; number < Count; number++)
        {
            Write(number, "output", "Amp.scale.place", $"{{X={number} Y=0}}");
        }

        List<object?> values = [];
        var answers = 0;
        for (var cursor = 0L; cursor < Count; answers++)
        {
            var points = Ask(new SeriesQuery(SignalSource.Value, "Amp.scale.place", ".X", cursor));
            values.AddRange(points.Values);
            cursor = points.Cursor;
        }

        Assert.IsGreaterThan(1, answers);
        CollectionAssert.AreEqual(Enumerable.Range(0, Count).Select(number => (double)number).ToList(), values);
    }

    [TestMethod]
    public void AHistoryThatIsTooLargeForgetsItsOldestRows()
    {
        var history = new History(mostBytes: 4 << 20);
        var track = history.Add(new Track("output", "A.b", null, TrackRole.Traced));
        for (var time = 0; time < 2_000; time++)
        {
            history.Add(time, track, new string('x', 10_000));
            history.Trim(time);
        }

        Assert.IsInRange(200, 600, history.Next - history.First);
        Assert.AreEqual(history.First, history.RowsBefore);
    }

    [TestMethod]
    public void ANameThatWouldBreakATraceIsDamage()
    {
        Write(0, "output", "A.b,1\n0,output,A.c", "1");
        Assert.AreEqual("GIO5050", _connection.Damage?.Code);
        Assert.AreEqual(0, _connection.Run.History.Next);
    }

    [TestMethod]
    [DataRow("1.5", "=1.5")]
    [DataRow("{X=1 In={Y=NaN Z=null}}", ".X=1|.In.Y=NaN|.In.Z=null")]
    [DataRow("{Tags=[\"a ]=}\" \"\"] N=2}", ".Tags[0]=\"a ]=}\"|.Tags[1]=\"\"|.N=2")]
    [DataRow("[[1 2] [] [{A=3}]]", "[0][0]=1|[0][1]=2|[2][0].A=3")]
    [DataRow("{ \t}", "")]
    public void AValueFallsIntoItsFields(string value, string fields) =>
        Assert.AreEqual(fields, string.Join('|', ValueFields.Of(value, isText: false).Select(field => $"{field.Path}={field.Text}")));

    [TestMethod]
    public void NoTextMakesMoreFieldsThanItHasCharacters()
    {
        var random = new Random(19);
        for (var round = 0; round < 20_000; round++)
        {
            var value = $"{{{new string(random.GetItems<char>("{}[]=\" a1", random.Next(12)))}";
            Assert.IsLessThan(value.Length, ValueFields.Of(value, isText: false).Take(100).Count(), value);
        }
    }

    public void Dispose()
    {
        _connection.Dispose();
        _region.Dispose();
        _temp.Dispose();
    }

    private void Write(long time, string kind, string name, string value)
    {
        _writer.Time = time;
        _writer.Row(kind, name, value);
        _connection.Read();
    }

    private SeriesPoints Ask(SeriesQuery query) =>
        Sampling.Answer(_connection.Run, new SamplesQuery(_connection.Run.Id, [query])).Series.Single();

    private string Points(SignalSource source, string name)
    {
        var points = Ask(new SeriesQuery(source, name, "", 0));
        return string.Join(' ', points.Times.Zip(points.Values, (time, value) => $"{time}:{value}"));
    }
}
