using Giotto.Ports;

namespace Giotto.Compiler.Tests.Values;

[TestClass]
public sealed class PackedValueTests
{
    private const string Strip = "Strip = Make.Strip()";
    private const string Plate = "Plate = default";
    private const string List = "System.Collections.Immutable.ImmutableArray<short> = [.. new short[45_000], 1]";

    private const string Declarations = """
        [System.Runtime.CompilerServices.InlineArray(90_000)] struct Strip { byte _dot; }
        unsafe struct Plate { fixed int _dots[30_000]; }
        static class Make { public static Strip Strip() { var strip = new Strip(); strip[^1] = 7; return strip; } }
        """;

    private static readonly Lazy<SensorRig> Built = new(() => new SensorRig([Strip, Plate, List], Declarations));

    private static SensorRig Rig => Built.Value;

    [TestMethod]
    [DataRow(Strip, "base64:AAAA(29999)AAAH")]
    [DataRow(Plate, "base64:AAAA(40000)")]
    [DataRow(List, "base64:AAAA(30000)AQA=")]
    public void ALargeValueIsPacked(string value, string text)
    {
        var read = Rig.Empty(value);
        Assert.AreEqual(text, SensorRig.Write(Rig.Holding(value)));
        Assert.IsNull(SensorRig.Read(text, read));
        Assert.AreEqual(text, SensorRig.Write(read));
    }

    [TestMethod]
    public void ItsItemsAreStillReadAndSentToNodes()
    {
        var items = $"[{string.Concat(Enumerable.Repeat("0 ", 89_999))}7]";
        var read = Rig.Empty(Strip);
        Assert.AreEqual($"[{items}]", WireMessages.Encode(Rig.Holding(Strip)));
        Assert.IsNull(SensorRig.Read(items, read));
        Assert.AreEqual("base64:AAAA(29999)AAAH", SensorRig.Write(read));
    }

    [TestMethod]
    [DataRow(Strip, "base64:")]
    [DataRow(Strip, "base64:AAAA(29999)")]
    [DataRow(Strip, "base64:AAAA(30001)")]
    [DataRow(Strip, "base64:AAAA(2147483647)")]
    [DataRow(Strip, "base64:AAAA(0)AAAA(30000)")]
    [DataRow(Strip, "base64:AAAA(30000")]
    [DataRow(Strip, "base64:(30000)")]
    [DataRow(Strip, "base64:AA==(30000)")]
    [DataRow(Strip, "base64:\t\t\t\t(30000)")]
    [DataRow(Strip, "base64:AA\u00C4A(30000)")]
    [DataRow(List, "base64:AAAA")]
    [DataRow(List, "base64:====")]
    [DataRow(List, "base64:AAAA(2000000000)")]
    public void ABadTextIsRefused(string value, string text) =>
        Assert.StartsWith("base64: and ", SensorRig.Read(text, Rig.Empty(value)));

    [TestMethod]
    public void RandomRunsAndNoiseComeBack()
    {
        var random = new Random(1);
        for (var round = 0; round < 300; round++)
        {
            List<byte> bytes = [];
            for (var pieces = random.Next(6); pieces > 0; pieces--)
            {
                var pattern = new byte[random.Next(2) == 0 ? random.Next(1, 4) : 5_000];
                random.NextBytes(pattern);
                bytes.AddRange(Enumerable.Range(0, random.Next(5_000)).Select(at => pattern[at % pattern.Length]));
            }

            var text = new CharBuffer();
            var read = new byte[bytes.Count];
            PackedBytes.Write([.. bytes], text);
            Assert.AreEqual(bytes.Count, PackedBytes.Measure(text.Span));
            Assert.IsTrue(PackedBytes.Read(text.Span, read));
            Assert.IsTrue(bytes.SequenceEqual(read));
        }
    }
}
