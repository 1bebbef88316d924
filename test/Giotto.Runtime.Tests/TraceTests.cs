using System.Globalization;

namespace Giotto.Runtime.Tests;

[TestClass]
public sealed class TraceTests : IDisposable
{
    private const string Header = "time_us,kind,name,value\n";

    private static readonly string[] Texts =
        ["", " ", "plain", " padded ", "a,b;c", "\"quoted\"", "two\r\nlines\n", "=1+1", " @sum", "-5", "'", "'=", "null", "\\u0041", "é日本😀", "\t", "}"];
    private static readonly double[] Reals = [0.1, -0.0, 1e300, double.Epsilon, double.NaN, double.NegativeInfinity, 1.0 / 3];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // This is the stored format: a change here breaks the traces that users keep.
    [TestMethod]
    [DataRow("")]
    [DataRow("fi-FI")]
    [DataRow("de-DE")]
    [DataRow("tr-TR")]
    public void EveryTypeHasOneSpelling(string culture)
    {
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        using (var run = Simulation.Start<Echo>(options => options.TraceFile = _folder["trace.csv"]))
        {
            var echo = run.Module;
            (echo.B, echo.S, echo.I, echo.L, echo.F, echo.D, echo.Z, echo.C, echo.T) = (255, -3, -40000, long.MaxValue, 0.1f, -1.5e-7, true, '\n', "=a,\"b\"");
            echo.P = new Parcel("x \"y\"", 'q', DayOfWeek.Friday, -1.50m, null, new(1, 2.5f), (true, new(9)), default, ["a", ""], TimeSpan.FromTicks(258));
            run.Advance(Ms(1));
        }

        Lines.AreEqual(
            """""
            1000,sensor,Echo.b,255
            1000,sensor,Echo.s,-3
            1000,sensor,Echo.i,-40000
            1000,sensor,Echo.l,9223372036854775807
            1000,sensor,Echo.f,0.1
            1000,sensor,Echo.d,-1.5E-07
            1000,sensor,Echo.z,true
            1000,sensor,Echo.c,\u000A
            1000,sensor,Echo.t,"'=a,""b"""
            1000,sensor,Echo.p,"{Label=""x \u0022y\u0022"" Grade=""q"" Day=Friday Price=-1.50 Count=null Place={X=1 Y=2.5} Pair={Item1=true Item2={secret=9}} Sizes=[0 0 0] Tags=[""a"" """"] Age=00:00:00.0000258}"
            """"",
            File.ReadLines(_folder["trace.csv"]).Where(row => row.Contains(",sensor,", StringComparison.Ordinal)));
        Assert.AreEqual((byte)'t', File.ReadAllBytes(_folder["trace.csv"])[0]);
    }

    [TestMethod]
    public void RandomValuesReplayExactly()
    {
        var random = new Random(3);
        T Pick<T>(T[] items) => items[random.Next(items.Length)];
        List<object> sent = [], received = [];
        static object Seen(Echo.Ports echo) => (
            (echo.OutB, echo.OutS, echo.OutI, echo.OutL, echo.OutF, BitConverter.DoubleToInt64Bits(echo.OutD), echo.OutZ, echo.OutC, echo.OutT),
            (echo.OutP.Label, echo.OutP.Grade, echo.OutP.Day, echo.OutP.Count, echo.OutP.Pair.Inner.Secret, echo.OutP.Sizes[2], echo.OutP.Age),
            echo.OutP.Tags.IsDefault ? null : string.Join('|', echo.OutP.Tags));
        using (var run = Simulation.Start<Echo>(options => options.TraceFile = _folder["first.csv"]))
        {
            for (var echo = run.Module; sent.Count < 500; sent.Add(Seen(echo)))
            {
                (echo.B, echo.S, echo.I, echo.L, echo.Z) = ((byte)random.Next(), (short)random.Next(), -random.Next(), random.NextInt64(), random.Next(2) == 0);
                (echo.F, echo.D, echo.C, echo.T) = (random.NextSingle(), Pick(Reals), Pick([.. "a =,\"'\\\0\r\uD800"]), Pick(Texts));
                var sizes = default(Triple);
                sizes[2] = (short)random.Next();
                echo.P = new Parcel(
                    Pick([.. Texts, null]), echo.C, (DayOfWeek)random.Next(9), 1.5m, Pick<int?>([null, 4]), default, (false, new(random.Next())), sizes,
                    random.Next(4) == 0 ? default : [.. random.GetItems(Texts, random.Next(3))], new TimeSpan(random.NextInt64()));
                run.Advance(Ms(1));
            }
        }

        using (var replay = Simulation.Start<Echo>(options => (options.InputsFile, options.TraceFile) = (_folder["first.csv"], _folder["second.csv"])))
        {
            for (; received.Count < sent.Count; received.Add(Seen(replay.Module)))
            {
                replay.Advance(Ms(1));
            }
        }

        CollectionAssert.AreEqual(sent, received);
        Assert.AreEqual(File.ReadAllText(_folder["first.csv"]), File.ReadAllText(_folder["second.csv"]));
    }

    [TestMethod]
    public void AnInputHoldsAndReplacesTheGetterFromItsFirstRow()
    {
        var inputs =
            _folder.Write("in.csv", Header + "15000,sensor,Rig.level,2\n20000,output,Nobody.at.all,?\n20000,sensor,Rig.level,3\n35000,sensor,Rig.level,4");
        var script = new Script { Level = 1 };
        List<string> rows = [];
        using var run = Simulation.Start<Rig>(options => (options.InputsFile, rows) = (inputs, options.Use(script).Record()));
        run.Advance(Ms(50));
        Assert.AreEqual(("0:1 10:1 20:3 30:3 40:4 50:4", 2), (rows.Of("Rig.level"), script.Calls("read")));
    }

    [TestMethod]
    [DataRow("", "GIO6003", "(1): A row at the top must name the columns")]
    [DataRow("0,sensor,Echo.i,1", "GIO6003", "(1): A row at the top must name the columns")]
    [DataRow(Header + "1.5ms,sensor,Echo.i,1", "GIO6003", "(2): '1.5ms' is not a time")]
    [DataRow(Header + "0,sensr,Echo.i,1", "GIO6003", "(2): 'sensr' is not a kind of row")]
    [DataRow(Header + "0,sensor,Echo.t,\"open\n1,sensor,Echo.i,1\n", "GIO6003", "(2): A quote")]
    [DataRow(Header + "0,sensor,Echo.d,1,5", "GIO6003", "(2): The row has 5 fields")]
    [DataRow(Header + "0,sensor,Ecko.i,1", "GIO6004", "(2): There is no sensor 'Ecko.i'. Did you mean 'Echo.i'?")]
    [DataRow(Header + "0,sensor,i,1", "GIO6004", "Did you mean 'Echo.i'?")]
    [DataRow(Header + "\n0,sensor,Echo.t,\"a\nb\"\n9000000,sensor,Echo.b,256", "GIO6005", "(5): '256' is not a value for 'Echo.b'")]
    [DataRow(Header + "0,sensor,Echo.i,1.5", "GIO6005", "'1.5' is not a value")]
    [DataRow(Header + "0,sensor,Echo.z,true false", "GIO6005", "nothing after the value")]
    [DataRow(Header + "0,sensor,Echo.f,1e60", "GIO6005", "'1e60' is not a value")]
    [DataRow(Header + "0,sensor,Echo.z,yes", "GIO6005", "true or false")]
    [DataRow(Header + "0,sensor,Echo.c,ab", "GIO6005", "one character")]
    [DataRow(Header + "0,sensor,Echo.p,{Lable=null}", "GIO6005", "'Label=' at character 2")]
    public void BadInputsAreRefusedBeforeAnythingRunsOrIsOverwritten(string content, string code, string says)
    {
        var (inputs, trace) = (_folder.Write("in.csv", content), _folder.Write("trace.csv", "kept"));
        var error = Assert.ThrowsExactly<GiottoException>(() => Simulation.Start<Echo>(options => (options.InputsFile, options.TraceFile) = (inputs, trace)));
        Assert.AreEqual((code, "kept"), (error.Code, File.ReadAllText(trace)));
        Assert.Contains(says, error.Message);
    }

    [TestMethod]
    public void ATraceCannotOverwriteItsInputs()
    {
        var inputs = _folder.Write("in.csv", Header);
        var error = Assert.ThrowsExactly<GiottoException>(() =>
            Simulation.Start<Echo>(options => (options.InputsFile, options.TraceFile) = (inputs, _folder["./in.csv"])));
        Assert.AreEqual(("GIO6002", Header), (error.Code, File.ReadAllText(inputs)));
    }

    [TestMethod]
    public void MutatedInputsAreTakenOrRefused()
    {
        using (var run = Simulation.Start<Echo>(options => options.TraceFile = _folder["good.csv"]))
        {
            run.Module.P = new Parcel { Label = "a", Count = 1, Tags = ["b"] };
            run.Advance(Ms(2));
        }

        var good = string.Join('\n', File.ReadLines(_folder["good.csv"]).Where(row => !row.Contains("actuator", StringComparison.Ordinal)));
        var (random, refused) = (new Random(4), 0);
        for (var round = 0; round < Mutations.Rounds(1_500); round++)
        {
            File.WriteAllBytes(_folder["in.csv"], System.Text.Encoding.UTF8.GetBytes(Mutations.Mutate(good, random)));
            try
            {
                using var run = Simulation.Start<Echo>(options => options.InputsFile = _folder["in.csv"]);
                run.Advance(Ms(3));
            }
            catch (GiottoException error) when (error.Code.StartsWith("GIO6", StringComparison.Ordinal))
            {
                refused++;
            }
        }

        Assert.IsGreaterThan(500, refused);
    }

    [TestMethod]
    public void ATraceLongerThanTheBufferLosesNothing()
    {
        var text = new string('x', 5_000_000);
        using (var run = Simulation.Start<Echo>(options => options.TraceFile = _folder["trace.csv"]))
        {
            run.Advance(Ms(10_000));
            run.Module.T = text;
            run.Advance(Ms(1));
        }

        var rows = File.ReadAllLines(_folder["trace.csv"]);
        Assert.AreEqual((1 + 11 + (20 * 10_001), $"10001000,actuator,Echo.outT,{text}"), (rows.Length, rows[^2]));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void AFullDiskIsReported()
    {
        var run = Simulation.Start<Echo>(options => options.TraceFile = "/dev/full");
        Assert.AreEqual("GIO5005", Assert.ThrowsExactly<GiottoException>(run.Dispose).Code);
    }
}
