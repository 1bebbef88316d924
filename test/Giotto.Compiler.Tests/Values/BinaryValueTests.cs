using System.Text;
using Giotto.Compiler.Tests.Support;
using Giotto.Distribution;

namespace Giotto.Compiler.Tests.Values;

[TestClass]
public sealed class BinaryValueTests
{
    private const string Padded = "Padded = new(true, -2, 'é', Gear.High)";
    private const string Unnamed = "Gear = (Gear)77";

    private const string Declarations = """
        enum Gear : short { Low = 1, High = 0x102 }
        enum Renumbered : short { High = 1, Low = 0x102 }
        record struct Padded(bool On, long Count, char Grade, Gear Gear);
        [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Auto)]
        record struct Shuffled(bool On, long Count, char Grade, Gear Gear);
        record struct Renamed(bool Off, long Count, char Grade, Gear Gear);
        record struct Unsigned(bool On, ulong Count, char Grade, Gear Gear);
        record struct Regeared(bool On, long Count, char Grade, Renumbered Gear);
        record struct Holder<T>(byte First, T Item);
        [System.Runtime.CompilerServices.InlineArray(2)] struct Two<T> { T _item; }
        static class Make
        {
            public static Two<T> Two<T>(T a, T b) { var two = new Two<T>(); two[0] = a; two[1] = b; return two; }
            public static bool Odd() { byte odd = 7; return System.Runtime.CompilerServices.Unsafe.As<byte, bool>(ref odd); }
        }
        """;

    private static readonly string[][] Binary =
    [
        [Padded, "01 FEFFFFFFFFFFFFFF E900 0201"],
        ["Shuffled = new(true, -2, 'é', Gear.High)", "01 FEFFFFFFFFFFFFFF E900 0201"],
        [Unnamed, "4D00"],
        ["System.Numerics.Vector2 = new(BitConverter.Int32BitsToSingle(0x7FC00001), -0f)", "0100C07F 00000080"],
        ["Two<Holder<int>> = Make.Two(new Holder<int>(1, 2), new(3, 4))", "01 02000000 03 04000000"],
        ["Two<bool> = Make.Two(false, Make.Odd())", "00 01"],
    ];

    private static readonly string[] Texts =
    [
        "Holder<string> = new(1, \"a\")",
        "Holder<int?> = new(1, 2)",
        "Holder<decimal> = new(1, 2.5m)",
        "Holder<nint> = new(1, 2)",
        "Holder<System.TimeSpan> = new(1, new TimeSpan(2))",
        "Holder<System.DateTime> = new(1, new DateTime(2))",
    ];

    private static readonly string[] Others = ["Renamed = default", "Unsigned = default", "Regeared = default"];

    private static readonly SensorRig Rig = new([.. Binary.Select(item => item[0]), .. Texts, .. Others], Declarations);

    public static IEnumerable<object[]> BinarySamples => Binary;

    public static IEnumerable<object[]> TextSamples => Texts.Select(value => new object[] { value });

    [TestMethod]
    [DynamicData(nameof(BinarySamples))]
    public void PlainValuesAreTheirScalarsWithoutPadding(string value, string bytes)
    {
        bytes = bytes.Replace(" ", "", StringComparison.Ordinal);
        Assert.AreEqual(bytes, WireMessages.Encode(Rig.Holding(value), WireVersion.Binary));
        var read = Rig.Empty(value);
        Assert.IsTrue(WireMessages.Decode(bytes, read, WireVersion.Binary));
        Assert.AreEqual(SensorRig.Write(Rig.Holding(value)), SensorRig.Write(read));
    }

    [TestMethod]
    [DynamicData(nameof(TextSamples))]
    public void OtherValuesStayText(string value)
    {
        var bytes = WireMessages.Encode(Rig.Holding(value), WireVersion.Binary);
        Assert.AreEqual(WireMessages.Encode(Rig.Holding(value)), Encoding.UTF8.GetString(Convert.FromHexString(bytes)));
        var read = Rig.Empty(value);
        Assert.IsTrue(WireMessages.Decode(bytes, read, WireVersion.Binary));
        Assert.AreEqual(Rig.Holding(value).Boxed, read.Boxed);
        Assert.IsFalse(WireMessages.Decode("FF" + bytes, read, WireVersion.Binary));
    }

    [TestMethod]
    [DataRow("02 0000000000000000 0000 0000")]
    [DataRow("00 0000000000000000 0000 00")]
    [DataRow("00 0000000000000000 0000 0000 00")]
    [DataRow("")]
    public void AWrongBooleanOrLengthLeavesThePortAsItWas(string bytes)
    {
        var port = Rig.Holding(Padded);
        Assert.IsFalse(WireMessages.Decode(bytes.Replace(" ", "", StringComparison.Ordinal), port, WireVersion.Binary));
        Assert.AreEqual("{On=true Count=-2 Grade=\"é\" Gear=High}", SensorRig.Write(port));
    }

    [TestMethod]
    public void TheSignatureTellsTypesApartButNotTheirMemory()
    {
        static long Of(string value) => WireMessages.LayoutOf(Rig.Holding(value))!.Signature;

        Assert.AreEqual(Of(Padded), Of(Binary[1][0]));
        Assert.HasCount(Others.Length + 1, Others.Append(Padded).Select(Of).Distinct());
    }

    [TestMethod]
    public async Task BuildsWhoseTypesDifferMeetInText()
    {
        static IReadOnlyList<ModuleDefinition> Build(string members) => new TestProject($$"""
            //// Box.tdl
            module Box {
              public type Gear;
              public task shift { output Gear gear; uses shift(gear); }
              start mode m [10ms] { task [1] shift(); }
            }
            //// Dial.tdl
            module Dial { import Box; actuator Box.Gear shown; start mode m [10ms] { actuator [1] shown := Box.shift.gear; } }
            //// Box.cs
            public enum Gear { {{members}} }
            partial class Box { static void Shift(ref Gear gear) => gear = Gear.High; }
            """).LoadModules();

        var bus = new EmbeddedBus();
        Cluster Create(string members) => new(Build(members), "Box:a", "Dial:b")
        {
            Bus = bus,
            Configure = options => options.Duration = TimeSpan.FromMilliseconds(200),
        };
        using var one = Create("Idle, Low, High");
        using var other = Create("Idle, High, Low");
        one.Start("a");
        var dial = other.Start("b");
        await Task.WhenAll(one.Finish(), other.Finish());
        Assert.Contains("200000,actuator,Dial.shown,High", dial.Rows);
        Assert.AreEqual(0, dial.Statistics.MessagesDropped);
    }
}
