using Giotto.CompilerServices;

namespace Giotto.Compiler.Tests.Values;

[TestClass]
public sealed class LibraryValueTests
{
    private const string Span = "System.TimeSpan = new(1, 2, 3, 4, 5)";
    private const string Utc = "System.DateTime = new(2024, 2, 29, 13, 14, 15, DateTimeKind.Utc)";
    private const string Id = "System.Guid = new(\"00112233445566778899aabbccddeeff\")";
    private const string Turn = "Parts.Turn = new(90)";
    private const string Odd = "System.Numerics.Vector2 = new(BitConverter.Int32BitsToSingle(0x7FC00001), float.NaN)";

    // Placeholders stand for what a reference assembly hides. The fields behind them are real here.
    private const string Library = """
        //// Parts.cs
        namespace Parts;
        public readonly struct Volts(double value) { readonly double _value = value; }
        public readonly struct Gauge<T>(T low, T high) where T : struct, IComparable<T>
        {
            readonly T _low = low;
            readonly T _high = high;
        }
        public readonly struct Turn
        {
            readonly int _dummyPrimitive;
            public Turn(int degrees) => _dummyPrimitive = degrees is > 0 and < 360 ? degrees : throw new Exception();
            public int Degrees => _dummyPrimitive;
        }
        public readonly struct Coarse(int tens)
        {
            readonly int _dummyPrimitive = 10 * tens;
            public int Tens => _dummyPrimitive / 10;
        }
        public readonly struct Loop(Wrapped wrapped)
        {
            readonly byte _dummyPrimitive = 7;
            public Wrapped Wrapped => new() { Inner = this };
        }
        public struct Wrapped { public Loop Inner; }
        """;

    private const string Declarations = """
        record struct Visit(TimeSpan Stay, System.Drawing.Point? At);
        record struct Tagged<T>(T Item, string Tag);
        static class Bits
        {
            public static T As<TFrom, T>(TFrom bits) => System.Runtime.CompilerServices.Unsafe.As<TFrom, T>(ref bits);
        }
        """;

    // A value, its text, and what the first release wrote for it if that was something else.
    private static readonly string[][] Samples =
    [
        ["System.Numerics.Vector3 = new(1, -0f, 0.1f)", "{X=1 Y=-0 Z=0.1}"],
        ["System.Numerics.Plane = new(1, 2, 3, 4)", "{Normal={X=1 Y=2 Z=3} D=4}"],
        ["System.Numerics.Matrix3x2 = new(1, 2, 3, 4, 5, 6)", "{M11=1 M12=2 M21=3 M22=4 M31=5 M32=6}"],
        ["System.Numerics.Complex = new(1.5, -2)", "{Real=1.5 Imaginary=-2}", "0x000000000000F83F00000000000000C0"],
        [Span, "1.02:03:04.0050000", "0x507F9F5BDA000000"],
        ["System.TimeSpan = TimeSpan.MinValue", "-10675199.02:48:05.4775808", "0x0000000000000080"],
        ["System.TimeSpan = new(-1)", "-00:00:00.0000001", "0xFFFFFFFFFFFFFFFF"],
        [
            "System.DateTimeOffset = new(2024, 2, 29, 13, 14, 15, TimeSpan.FromMinutes(330))",
            "2024-02-29T13:14:15+05:30",
            "0x4A0100000000000080B13F3AFA38DC08",
        ],
        ["System.DateOnly = new(2024, 2, 29)", "2024-02-29", "0x80460B00"],
        ["System.DateOnly = Bits.As<int, DateOnly>(-1)", "0xFFFFFFFF"],
        ["System.TimeOnly = new(13, 14, 15)", "13:14:15", "0x80ED97F46E000000"],
        [Id, "00112233-4455-6677-8899-aabbccddeeff", "0x33221100554477668899AABBCCDDEEFF"],
        ["decimal = 1.50m", "1.50"],
        ["System.Drawing.PointF = new(0.5f, 2)", "{X=0.5 Y=2}", "0x0000003F00000040"],
        [
            "System.Drawing.Rectangle = new(1, 2, 3, 4)",
            "{X=1 Y=2 Width=3 Height=4}",
            "0x01000000020000000300000004000000",
        ],
        [
            "Visit = new(TimeSpan.FromSeconds(1), new(3, 4))",
            "{Stay=00:00:01 At={X=3 Y=4}}",
            "{Stay=0x8096980000000000 At=0x0300000004000000}",
        ],
        ["Parts.Volts = new(3.3)", "{_value=3.3}"],
        ["Parts.Gauge<short> = new(1, 2)", "{_low=1 _high=2}", "0x01000200"],
        [Turn, "{Degrees=90}", "0x5A000000"],
        ["Parts.Turn = Bits.As<int, Parts.Turn>(400)", "0x90010000"],
        ["Parts.Coarse = Bits.As<int, Parts.Coarse>(17)", "0x11000000"],
        ["Parts.Loop = new(default)", "0x07"],
    ];

    // The first release could not write these, or lost a part of them.
    private static readonly string[][] NewSamples =
    [
        [Utc, "2024-02-29T13:14:15Z"],
        ["System.DateTime = new(1, DateTimeKind.Local)", "0001-01-01T00:00:00.0000001(local)"],
        ["System.DateTime = DateTime.MaxValue", "9999-12-31T23:59:59.9999999"],
        ["System.DateTime = Bits.As<ulong, DateTime>(3UL << 62)", "0x00000000000000C0"],
        ["decimal = new(0, 0, 0, true, 1)", "-0.0"],
        [Odd, "{X=NaN:0x0100C07F Y=NaN}"],
        ["Tagged<int> = new(1, \"a\")", "{Item=1 Tag=\"a\"}"],
    ];

    private static readonly Lazy<SensorRig> Built = new(() => new SensorRig(
        Samples.Concat(NewSamples).Select(sample => sample[0]), Declarations, new ReferencePackProject(Library)));

    public static IEnumerable<object[]> Texts => Samples.Concat(NewSamples).Select(sample => sample[..2]);

    public static IEnumerable<object[]> FirstTexts => Samples.Select(sample => new[] { sample[0], sample[^1] });

    private static SensorRig Rig => Built.Value;

    [TestMethod]
    [DynamicData(nameof(Texts))]
    public void AValueIsWrittenAndReadBack(string value, string text)
    {
        var read = Rig.Empty(value);
        Assert.AreEqual(text, SensorRig.Write(Rig.Holding(value)));
        Assert.IsNull(SensorRig.Read(text, read));
        Assert.AreEqual(Rig.Holding(value).Boxed, read.Boxed);
        Assert.AreEqual(text, SensorRig.Write(read));
    }

    [TestMethod]
    [DynamicData(nameof(FirstTexts))]
    public void TheFirstFormIsReadAndSentToNodes(string value, string text)
    {
        var read = Rig.Empty(value);
        Assert.AreEqual($"[{text}]", WireMessages.Encode(Rig.Holding(value)));
        Assert.IsNull(SensorRig.Read(text, read));
        Assert.AreEqual(Rig.Holding(value).Boxed, read.Boxed);
    }

    [TestMethod]
    [DataRow(Span, "{_ticks=43}", "00:00:00.0000043")]
    [DataRow("System.DateOnly = new(2024, 2, 29)", "{_dayNumber=31}", "0001-02-01")]
    [DataRow(Id, "{_a=-1 _b=2 _c=3 _d=4 _e=5 _f=6 _g=7 _h=8 _i=9 _j=10 _k=11}", "ffffffff-0002-0003-0405-060708090a0b")]
    public void PrivateFieldsInAStoredTraceAreRead(string value, string fields, string text)
    {
        var read = Rig.Empty(value);
        Assert.IsNull(SensorRig.Read(fields, read));
        Assert.AreEqual(text, SensorRig.Write(read));
    }

    [TestMethod]
    public void NodesOfBothReleasesTakeADateTime()
    {
        static void FormatOfTheFirstRelease(ValueText text, ref DateTime value)
        {
            text.Begin();
            text.End();
        }

        var sent = WireMessages.Encode(Rig.Holding(Utc));
        var read = Rig.Empty(Utc);
        Assert.IsTrue(WireMessages.Decode(sent, new Port<DateTime> { Format = FormatOfTheFirstRelease }));
        Assert.IsTrue(WireMessages.Decode(sent, read));
        Assert.AreEqual("2024-02-29T13:14:15.0000000Z", $"{read.Boxed:O}");
        Assert.IsTrue(WireMessages.Decode("[{}]", read));
        Assert.AreEqual(default(DateTime), read.Boxed);
    }

    [TestMethod]
    public void NodesGetAnyNaNAsThatWord() =>
        Assert.AreEqual("[{X=NaN Y=NaN}]", WireMessages.Encode(Rig.Holding(Odd)));

    [TestMethod]
    [DataRow(Span, "5", "a time span such as")]
    [DataRow(Span, "0x01", "0x and 16 hexadecimal digits")]
    [DataRow(Utc, "2024-02-30T00:00:00", "a time such as")]
    [DataRow(Turn, "{Degrees=361}", "arguments that the constructor of Turn accepts")]
    [DataRow(Odd, "{X=NaN:0x00000000 Y=0}", "the bits of a NaN")]
    public void ABadTextSaysWhatItLacksAndChangesNothing(string value, string text, string needs)
    {
        var port = Rig.Holding(value);
        Assert.StartsWith(needs, SensorRig.Read(text, port));
        Assert.AreEqual(Rig.Holding(value).Boxed, port.Boxed);
    }

    [TestMethod]
    [DynamicData(nameof(Texts))]
    public void WritingAndReadingAllocateNothing(string value, string written)
    {
        var port = Rig.Holding(value);
        var text = new ValueText();
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            text.BeginWriting();
            port.Transfer(text);
            text.BeginReading(written);
            port.Transfer(text);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // A string is new each time that it is read, as is a constructor's exception.
        var mayAllocate = written.Contains('"', StringComparison.Ordinal)
            || value.Contains("Turn>", StringComparison.Ordinal);
        Assert.AreEqual(mayAllocate, Enumerable.Range(0, 4).Min(_ => Allocated()) > 0);
    }

    [TestMethod]
    public void AHiddenReferenceIsAnError() => Assert.Contains(
        "'Color' has hidden fields that hold references",
        new ReferencePackProject("//// M.tdl\nmodule M { type Color; }\n//// M.cs\nglobal using System.Drawing;")
            .BindingErrors);
}
