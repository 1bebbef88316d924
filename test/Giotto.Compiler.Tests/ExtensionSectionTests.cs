using Giotto.ECode;

namespace Giotto.Compiler.Tests;

/// <summary>The format ECG2, against bytes that are spelled out from docs/reference/ecode.md.</summary>
[TestClass]
public sealed class ExtensionSectionTests
{
    private static readonly PortType Byte = new(ValueKind.Byte);

    private static readonly ECodeModule Plain = new("M", Key: 5)
    {
        Ports =
        [
            new Port("s", false, Byte, PortKind.Sensor),
            new Port("a", false, Byte, PortKind.Actuator),
        ],
        Tasks = [new TaskEntry("t", false, 1, [], [], []), new TaskEntry("u", false, 1, [], [], [])],
        Drivers = [new ReleaseDriver([], [])],
        Guards = [new Guard("exception", []), new Guard("overrun", [PortId.Own(0)]), new Guard("overrun", [])],
        Modes = [new Mode("m", true, 100, 0, [new Invocation(4, 0, 0, 0)], [], [])],
    };

    private static readonly ECodeModule Extended = Plain with
    {
        Ports = [Plain.Ports[0], Plain.Ports[1] with { Safe = new IntegerValue(9) }],
        Tasks = [Plain.Tasks[0], Plain.Tasks[1] with { Overrun = TaskOverrun.Stop, SkipsExceptions = true }],
        Guards = [Plain.Guards[0] with { Watch = new TaskWatch(WatchKind.Exception, 1, 25) }, .. Plain.Guards.Skip(1)],
    };

    private static readonly string Tables = Convert.ToHexString(ECodeWriter.Write(Plain)[4..]);
    private static readonly string Safe = Section("safe", Int(1, 1) + "00" + Int(9));
    private static readonly string Policies = Section("policies", Int(1, 1) + "03" + "01");
    private static readonly string Watches = Section("watches", Int(1, 0) + "01" + Int(1, 25));

    public static IEnumerable<(string[] Sections, string Reason)> Damages =>
    [
        ([], "its content is not of the format ECG2"),
        ([Safe, Safe], "the section 'safe' is repeated or out of order"),
        ([Policies, Safe], "the section 'safe' is repeated or out of order"),
        ([Section("safe", Int(0)), Policies], "the section 'safe' is empty"),
        ([Section("safe", Int(1, 1) + "00" + Int(9) + "00")], "bytes follow the content of the section 'safe'"),
        ([Section("safe", Int(1, 1) + "00"), Policies], "ends too early"),
        ([Section("safe", Int(1, 1) + "02" + "41"), Policies], "ends within a text"),
        ([Section("safe", Int(1, 2) + "00" + Int(9))], "the id 2 is out of range or out of order"),
        ([Section("safe", Int(1, -1) + "00" + Int(9))], "the id -1 is out of range or out of order"),
        ([Section("safe", Int(1, 0) + "00" + Int(9))], "port 0 holds"),
        ([Section("safe", Int(1, 1) + "00" + Int(256))], "port 1 holds"),
        ([Section("policies", Int(2, 1) + "0100" + Int(1) + "0200")], "the id 1 is out of range or out of order"),
        ([Section("policies", Int(1, 1) + "0400")], "4 is not a policy for overruns"),
        ([Section("policies", Int(1, 1) + "0000")], "the section 'policies' adds nothing to the id 1"),
        ([Policies, Section("watches", Int(1, 0) + "02" + Int(1, 25))], "2 is not a built-in guard"),
        ([Policies, Section("watches", Int(1, 0) + "01" + Int(2, 25))], "guard 0 holds"),
        ([Policies, Section("watches", Int(1, 0) + "01" + Int(0, 25))], "guard 0 holds"),
        ([Policies, Section("watches", Int(1, 0) + "00" + Int(0, 25))], "guard 0 holds"),
        ([Policies, Section("watches", Int(1, 0) + "01" + Int(1, 50))], "mode 0 holds"),
        ([Policies, Section("watches", Int(1, 1) + "00" + Int(0, 25))], "guard 1 holds"),
        ([Policies, Section("watches", Int(1, 2) + "00" + Int(1, 25))], "guard 2 holds"),
        ([Policies, Section("watches", Int(1, 2) + "00" + Int(0, 0))], "guard 2 holds"),
    ];

    [TestMethod]
    public void TheSectionsFollowTheTables() =>
        CollectionAssert.AreEqual(File(Tables, Safe, Policies, Watches), ECodeWriter.Write(Extended));

    [TestMethod]
    public void TheSectionsAreReadIntoTheTables()
    {
        var module = ECodeReader.Read(File(Tables, Safe, Policies, Watches));
        CollectionAssert.AreEqual(Extended.Ports.ToList(), module.Ports.ToList());
        Assert.AreEqual(TaskOverrun.Default, module.Tasks[0].Overrun);
        Assert.AreEqual(TaskOverrun.Stop, module.Tasks[1].Overrun);
        Assert.IsTrue(module.Tasks[1].SkipsExceptions);
        Assert.AreEqual(new TaskWatch(WatchKind.Exception, 1, 25), module.Guards[0].Watch);
    }

    [TestMethod]
    public void ASectionWithNothingToSayIsLeftOut() =>
        CollectionAssert.AreEqual(File(Tables, Policies), ECodeWriter.Write(Plain with { Tasks = Extended.Tasks }));

    [TestMethod]
    public void AnUnknownSectionIsNamedEvenIfItChangesTheTables()
    {
        var error = Assert.ThrowsExactly<InvalidDataException>(() =>
            ECodeReader.Read(File("FFFF", Safe, Section("later", "00"))));
        Assert.AreEqual("it has the section 'later', which this release does not know", error.Message);
    }

    [TestMethod]
    public void AnUnknownFormatIsNamed()
    {
        var error = Assert.ThrowsExactly<InvalidDataException>(() => ECodeReader.Read("ECG3"u8.ToArray()));
        Assert.AreEqual("it has the format ECG3, and this release reads EC02, ECG1 and ECG2", error.Message);
    }

    [TestMethod]
    [DynamicData(nameof(Damages))]
    public void DamageIsRefusedWithItsReason(string[] sections, string reason)
    {
        var error = Assert.ThrowsExactly<InvalidDataException>(() => ECodeReader.Read(File(Tables, sections)));
        Assert.Contains(reason, error.Message);
    }

    [TestMethod]
    public void EveryMutatedByteIsRefusedOrKept()
    {
        var original = File(Tables, Safe, Policies, Watches);
        var kept = 0;
        for (var index = 0; index < original.Length; index++)
        {
            foreach (var value in (byte[])[0, 1, 2, 3, 4, 0x7F, 0x80, 0xFF])
            {
                var bytes = original.ToArray();
                bytes[index] = value;
                if (TryRead(bytes) is { } module)
                {
                    CollectionAssert.AreEqual(bytes, ECodeWriter.Write(module), $"byte {index} = {value}");
                    Assert.StartsWith("MODULE", ECodeFile.Listing(module));
                    kept++;
                }
            }
        }

        Assert.IsGreaterThan(original.Length / 2, kept);
    }

    private static ECodeModule? TryRead(byte[] bytes)
    {
        try
        {
            return ECodeReader.Read(bytes);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static string Int(params int[] values) => string.Concat(values.Select(value => $"{value:X8}"));

    private static string Ascii(string text) => Convert.ToHexString([.. text.Select(c => (byte)c)]);

    private static string Block(string content) => Int(content.Length / 2) + content;

    private static string Section(string name, string content) => Ascii(name) + "00" + Block(content);

    private static byte[] File(string tables, params string[] sections) =>
        Convert.FromHexString(Ascii("ECG2") + Block(tables) + Int(sections.Length) + string.Concat(sections));
}
