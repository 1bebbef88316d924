using System.Text;
using Giotto.App;
using Giotto.Distribution;

namespace Giotto.Runtime.Tests.Distribution;

[TestClass]
public sealed class PlacementTests : IDisposable
{
    private static readonly string Usual = Placements.Text("Sender:left", "Receiver:right");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    [DataRow("\n", "utf-8")]
    [DataRow("\r\n", "utf-16")]
    [DataRow("\r", "utf-8")]
    public void JavaPropertiesSyntaxIsRead(string lineEnd, string encoding)
    {
        var text = """
            # A comment
              ! and another \
            tdl.bus.nodes:2
            tdl.bus.nodes.0 caf\u00e9:host:7000
            tdl.bus.nodes.1 = ri\
                ght
            other.key = ignored

            tdl.bus.modules	=	2
            tdl.bus.modules.1=B : café
            tdl.bus.modules.0 = a.A:1
            """;
        File.WriteAllText(_folder["p"], text.ReplaceLineEndings(lineEnd), Encoding.GetEncoding(encoding));
        var placement = PlacementFile.Read(_folder["p"]);
        Assert.AreEqual("café right [a.A, (1, 11)] [B, (0, 10)]", $"{string.Join(' ', placement.Nodes)} {string.Join(' ', placement.Modules)}");
    }

    [TestMethod]
    public void AFileSavedInAnyWayPlacesAlike() => Assert.IsTrue(SavedForms.All.All(form =>
    {
        File.WriteAllBytes(_folder["p"], SavedForms.Save(Placements.Text("Sender:café", "Receiver:right"), form));
        var placement = PlacementFile.Read(_folder["p"]);
        return $"{string.Join(' ', placement.Nodes)} {string.Join(' ', placement.Modules)}" == "café right [Sender, (0, 5)] [Receiver, (1, 6)]";
    }));

    [TestMethod]
    [DataRow(":right", ":\u201Cright\u201D", "(6): error GIO6006: There is no node '\u201Cright\u201D'. Mind the character '\u201C' (U+201C, a curly quote).")]
    [DataRow("nodes.1", "n\u043Edes.1", "(3): error GIO6006: 'tdl.bus.nodes.1' is missing from this list of 2. Add it, or shorten the list. Mind the")]
    [DataRow(":right", "\uFF1Aright", "(6): error GIO6006: A module is placed as in 'Module:node'. Mind the character '\uFF1A' (U+FF1A, a full-width")]
    [DataRow("tdl.bus.nodes = 2", "", "(1): error GIO6006: 'tdl.bus.nodes' is missing.")]
    [DataRow("nodes = 2", "nodes = two", "(1): error GIO6006: 'two' is not the length of a list.")]
    [DataRow("nodes = 2", "nodes = 3", "(1): error GIO6006: 'tdl.bus.nodes.2' is missing")]
    [DataRow("modules = 2", "modules = 1", "(6): error GIO6006: 'tdl.bus.modules.1' is not in a list.")]
    [DataRow("nodes.1", "nodes.0", "(3): error GIO6006: 'tdl.bus.nodes.0' is set on line 2 already.")]
    [DataRow("= right", "= left", "(3): error GIO6006: Node 1 needs a name of its own")]
    [DataRow(":right", ":rigth", "(6): error GIO6006: There is no node 'rigth'. Did you mean 'right'?")]
    [DataRow(":right", "", "(6): error GIO6006: A module is placed as in")]
    [DataRow("Receiver", "Sender", "(6): error GIO6006: Module 'Sender' is placed twice.")]
    [DataRow("Receiver", "Reciever", "(6): error GIO6006: There is no module 'Reciever'. Did you mean 'Receiver'?")]
    public void AMistakeIsNamedWithItsLine(string from, string to, string says)
    {
        var (exit, errors) = Run(Usual.Replace(from, to, StringComparison.Ordinal));
        Assert.AreEqual(2, exit, errors);
        Assert.StartsWith(_folder["p"] + says, errors);
    }

    [TestMethod]
    public void EveryModuleNeedsANode() => Assert.Contains("GIO6006: Module 'Receiver' is on no node.", Run(Placements.Text("Sender:left")).Errors);

    [TestMethod]
    public void ARemoteSensorIsRefusedWithTheReason()
    {
        var (exit, errors) = Run(Placements.Text("Rig:a", "Spy:b"), modules: [.. GiottoApp.Modules.Where(module => module.Name is "Rig" or "Spy")]);
        Assert.AreEqual(2, exit);
        Assert.Contains("(6): error GIO6007: Module 'Spy' reads the sensor 'Rig.level' of another node. A sensor is read in zero time", errors);
    }

    [TestMethod]
    [DataRow("--node left", "A node needs both its name and a bus.")]
    [DataRow("--bus nats://user:secret@127.0.0.1", "--bus needs <GiottoDistributed>")]
    [DataRow("nats://user:secret@127.0.0.1", "'***@127.0.0.1' is not a flag.")]
    [DataRow("--late never", "--late needs wait or hold")]
    public void FlagsThatDoNotFitAreRefused(string flags, string says)
    {
        var (exit, errors) = Run(Usual, flags.Split(' '));
        Assert.AreEqual(2, exit);
        Assert.Contains(says, errors);
        Assert.DoesNotContain("secret", errors);
    }

    [TestMethod]
    [DataRow("--simulate")]
    [DataRow("--priority=0")]
    public void WithoutABusAllNodesRunHereAndWriteOneTrace(string flag)
    {
        var (exit, errors) = Run(Usual, [flag, "--trace", _folder["t.csv"]]);
        Assert.AreEqual(0, exit, errors);
        Assert.Contains("Node 'right': ", errors);
        Pair.Alone(100_000, configure: options => options.TraceFile = _folder["alone.csv"]);
        Lines.AreEqual(Placements.Sorted(File.ReadLines(_folder["alone.csv"])), Placements.Sorted(File.ReadLines(_folder["t.csv"])));
        var times = File.ReadLines(_folder["t.csv"]).Skip(1).Select(row => long.Parse(row.Split(',')[0], null)).ToList();
        CollectionAssert.AreEqual(times.Order().ToList(), times);
        Assert.HasCount(3, Directory.GetFiles(_folder.Root));
    }

    [TestMethod]
    public void AMutatedFileIsReadOrRefused()
    {
        var (random, refused) = (new Random(1), 0);
        for (var round = 0; round < Mutations.Rounds(500); round++)
        {
            try
            {
                File.WriteAllBytes(_folder["p"], Encoding.UTF8.GetBytes(Mutations.Mutate(Usual + "\\u00 \\\n", random)));
                Assert.IsNotEmpty(PlacementFile.Read(_folder["p"]).Modules);
            }
            catch (GiottoException error) when (error.Code == "GIO6006")
            {
                refused++;
            }
        }

        Assert.IsInRange(1, Mutations.Rounds(500) - 1, refused);
    }

    private (int Exit, string Errors) Run(string placement, string[]? flags = null, IReadOnlyList<ModuleDefinition>? modules = null)
    {
        using var errors = new StringWriter();
        var exit = new ConsoleRun(TextWriter.Null, errors).Run(
            ["--for", "100ms", "--nodes", _folder.Write("p", placement), .. flags ?? []],
            modules ?? Pair.Modules,
            options => options.Use(Pair.Notes).Use(new Script()).LockMemory = false);
        return (exit, errors.ToString());
    }
}
