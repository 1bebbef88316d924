using Giotto.Compiler.Tests.Support;
using Giotto.Easm;
using Giotto.ECode;
using Giotto.XCode;

namespace Giotto.Compiler.Tests;

[TestClass]
public sealed class ECodeTests
{
    public static IEnumerable<object[]> StoredFiles =>
        Directory.GetFiles(Repository.PathOf("test", "Giotto.Compiler.Tests", "Stored"), "*.ecode")
            .Order().Select(path => new object[] { Path.GetFileName(path) });

    private static IEnumerable<byte[]> Samples =>
        Baseline.In("Listings").SelectMany(row => Compile.Files(new Baseline("Listings", (string)row[0]).Sources));

    [TestMethod]
    public void BytesFollowTheReportsGrammar()
    {
        var module = Compile.Module("""
            module M {
              const c = -2;
              sensor byte s uses g;
              task t [3] { input byte i; output boolean o := true; uses f(i, o); }
              start mode m [7] { task [1] t(s); }
            }
            """);
        const string None = "FFFFFFFF";
        static string Text(string text) => Convert.ToHexString([.. text.Select(c => (byte)c), 0]);
        static string Int(params int[] values) => string.Concat(values.Select(value => $"{value:X8}"));
        static string Op(int code, string arguments, string comment = "") => $"{code:X2}{arguments}{Text(comment)}";
        string[] expected =
        [
            "45433032" + Text("M") + Int(module.Code.Key),
            "80" + Int(0),
            "81" + Int(1) + Text("c") + "00" + "00" + Int(-2),
            "82" + Int(0),
            "83" + Int(3) + Text("s") + "00" + "01" + "00" + "01" + Text("g") + Int(3),
            Text("i") + "00" + "01" + "02",
            Text("o") + "00" + "07" + "03" + "02" + "01" + "01",
            "84" + Int(1) + Text("t") + "00" + Int(3) + Int(1, 1) + Int(1, 2) + Int(0),
            "85" + Int(5) + "05" + Text("f") + Int(2, 1, 2) + Int(0) + "06" + Int(0) + "04" + Int(0),
            "01" + Int(0) + Text("g") + "03" + Int(1, -1, 0) + Int(1, 1),
            "86" + Int(0),
            "87" + Int(1) + Text("m") + "01" + Int(7, 1) + Int(1, 1, -1, 0, 4) + Int(0) + Int(0),
            "88" + Int(8) + Op(6, None + None + None) + Op(2, Int(3, -1, -1), "get: s := g()"),
            Op(2, Int(4, -1, -1), "release task: t") + Op(3, Int(0, -1, -1), "schedule: f") + Op(1, Int(0, 6, 7)) + Op(6, None + None + None),
            Op(2, Int(2, -1, -1), "terminate task: t") + Op(5, Int(1, -1, -1), "next cycle: m"),
        ];
        Assert.AreEqual(string.Concat(expected), Convert.ToHexString(module.Bytes));
    }

    [TestMethod]
    [DataRow("const c = 2147483647; task t [0] { output int o; uses f(o); }", "EC02")]
    [DataRow("const c = 0.5ms;", "EC02")]
    [DataRow("const c = 2147483648;", "ECG1")]
    [DataRow("const c = 1.0;", "ECG1")]
    [DataRow("actuator string a := 'é';", "ECG1")]
    [DataRow("task t { uses f(); }", "ECG1")]
    [DataRow("task t [1, exception=stop] { uses f(); }", "EC02")]
    [DataRow("actuator int a safe 0;", "ECG2")]
    [DataRow("task t [1, overrun=wait] { uses f(); }", "ECG2")]
    [DataRow("task t [1] { uses f(); } start mode m [5] { task [1] if overrun(t) then t(); }", "ECG2")]
    public void OnlyWhatTheReportCannotHoldGetsOurTag(string body, string tag) =>
        Assert.AreEqual(tag, System.Text.Encoding.ASCII.GetString(Compile.Module($"module M {{ {body} }}").Bytes, 0, 4));

    [TestMethod]
    public void ReadingAndWritingAgainGivesTheSameBytes()
    {
        foreach (var bytes in Samples)
        {
            CollectionAssert.AreEqual(bytes, ECodeFile.Read(bytes) switch
            {
                XModule program => XCodeWriter.Write(program),
                EModule machine => EasmFile.Write(machine),
                var module => ECodeWriter.Write((ECodeModule)module),
            });
        }
    }

    // These files were written by released versions, and are never regenerated.
    [TestMethod]
    [DynamicData(nameof(StoredFiles))]
    public void StoredFilesStillOpen(string name)
    {
        var path = Repository.PathOf("test", "Giotto.Compiler.Tests", "Stored", name);
        Lines.AreEqual(File.ReadAllText(Path.ChangeExtension(path, "listing")), Lines.Of(Compile.Listing(File.ReadAllBytes(path))));
    }

    [TestMethod]
    public void EveryTruncationIsRefused()
    {
        foreach (var cut in Samples.SelectMany(bytes => Enumerable.Range(0, bytes.Length).Select(length => bytes[..length])))
        {
            Assert.ThrowsExactly<InvalidDataException>(() => Compile.Listing(cut));
        }
    }

    [TestMethod]
    public void MutatedFilesAreRefusedOrListed()
    {
        var (random, samples, refused) = (new Random(1), Samples.ToList(), 0);
        for (var round = 0; round < Mutations.Rounds(5_000); round++)
        {
            var bytes = samples[round % samples.Count].ToArray();
            bytes[random.Next(bytes.Length)] = (byte)random.GetItems([0, 1, 2, 7, 0x7F, 0x80, 0xFF], 1)[0];
            if (ByteReader.HasTag(bytes, XCode.XCodeWriter.Tag))
            {
                // With a right checksum, the damage reaches the reader.
                System.Buffers.Binary.BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(^4), Fnv.Checksum(bytes[..^4]));
            }

            try
            {
                Assert.MatchesRegex(@"(}|opcode \d+)$", Compile.Listing(bytes).TrimEnd());
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        Assert.IsGreaterThan(1_000, refused);
    }

    [TestMethod]
    [DataRow("public const c = 1;", "public const c = 2;", false)]
    [DataRow("public sensor int s;", "public sensor long s;", false)]
    [DataRow("public sensor int s;", "sensor int a; public sensor int s;", false)]
    [DataRow("public task t { output int a; uses f(); }", "public task u { output int a; uses f(); }", false)]
    [DataRow("const c = 1;", "const c = 2; // no client can tell\n", true)]
    [DataRow("public task t [1] { output int a := 1; uses f(); }", "public task t [2] { output int a := 2; uses g(); } start mode m [5] { }", true)]
    public void TheKeyChangesWithWhatClientsDependOn(string before, string after, bool same) =>
        Assert.AreEqual(same, Compile.Module($"module M {{ {before} }}").Code.Key == Compile.Module($"module M {{ {after} }}").Code.Key);
}
