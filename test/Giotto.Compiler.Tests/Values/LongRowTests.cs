using Giotto.Cli.Reports;
using Giotto.Tracing;

namespace Giotto.Compiler.Tests.Values;

[TestClass]
public sealed class LongRowTests
{
    private static readonly string Filler = new('A', 5_000_000);

    [TestMethod]
    public void OnlyARowWithPackedBytesMayBeLong()
    {
        var rows = new CsvReader(new StringReader($"\"{{P=base64:{Filler} Q=\"\"a\"\"}}\",b\r\n{Filler}\n"), "t.csv");
        Assert.IsTrue(rows.Read());
        Assert.IsTrue(rows[0].SequenceEqual($"{{P=base64:{Filler} Q=\"a\"}}"));
        Assert.AreEqual("b", rows[1].ToString());
        var error = Assert.ThrowsExactly<GiottoException>(() => rows.Read());
        Assert.Contains("longer than 4,194,304 characters", error.Message);
        Assert.AreEqual(2, rows.Line);
    }

    [TestMethod]
    public void AReportKeepsLittleOfALongValueButSeesItChange()
    {
        var kept = ShortValues.Of($"{Filler}B");
        Assert.MatchesRegex(@"^A{80}\.\.\. \(5,000,001 characters, checksum \w{8}\)$", kept);
        Assert.AreNotEqual(kept, ShortValues.Of($"{Filler}C"));
    }
}
