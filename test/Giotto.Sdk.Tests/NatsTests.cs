using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

/// <summary>Three processes and a real server, with the accidents that befall them.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class NatsTests : IDisposable
{
    // What the control node shows at 1 s.
    private const string Climbing = "10000.49 m";

    private static readonly string[] Names = ["plant", "sensing", "control"];

    private readonly List<IDisposable> _started = [];

    [TestInitialize]
    public void NeedTheServer() => Needs.Program("nats-server", package: "nats-server");

    public void Dispose() => _started.ForEach(item => item.Dispose());

    [TestMethod]
    public void ASimulationAcrossNodesLevelsOffAtTheTarget()
    {
        var nodes = StartAll(Server().Url, "--simulate --for 20s");
        HaveTheTraceOfOneProcess(nodes, "20s");
        nodes[2].Says("10039.95 m");
    }

    [TestMethod]
    public void TheToolSendsFramesBetweenEMachinesInTwoProcesses()
    {
        var home = new Workspace().Write("nodes", Placements.Text("A:left", "B:right"))
            .Write("A.easm", """
                internal int x = 7; output int wire.x; output signal wire.sent; function put copies x to wire.x
                psh(5); snd(clk)(put)(wire.sent); pop; ret
                """)
            .Write("B.easm", """
                output int wire.x; output signal wire.sent; internal int y; output int seen
                function get copies wire.x to y; function show copies y to seen
                psh(1); emp(wire.sent)(Heard:); pop; ret
                Heard: red(get); wrt(show); ret
                """);
        var url = Server().Url;
        var nodes = Array.ConvertAll(["left", "right"], node => Product.Start(
            home.Root, Product.Tool, ["run", .. $"A.easm B.easm --simulate --for 20ms --nodes nodes --node {node} --bus {url} --trace {node}.csv".Split(' ')]));
        Array.ForEach(nodes, node => Product.Finish(node).Succeeds());
        Assert.Contains("5000,actuator,B.seen,7", File.ReadLines(home["right.csv"]));
    }

    [TestMethod]
    public void NodesWaitForTheServerAndForALateStarter()
    {
        var server = Server();
        server.Dispose();
        FlightNode[] early = [Start("control", server.Url, "--for 1s"), Start("plant", server.Url, "--for 1s")];
        Array.ForEach(early, node => node.Says("waits for the bus."));
        server.Start();
        Array.ForEach(early, node => node.Says("waits for 'sensing'."));
        HaveTheTraceOfOneProcess([.. early, Start("sensing", server.Url, "--for 1s")], "1s");
    }

    [TestMethod]
    public void ARestartOfTheServerChangesNoValue()
    {
        var server = Server();
        var nodes = StartAll(server.Url, "--for 3s");
        nodes[2].Says(Climbing);
        server.Dispose();
        Thread.Sleep(500);
        server.Start();
        HaveTheTraceOfOneProcess(nodes, "3s");
    }

    [TestMethod]
    public void APausedNodeChangesNoValue()
    {
        var nodes = StartAll(Server().Url, "--for 3s");
        nodes[2].Says(Climbing);
        nodes[1].Signal("STOP");
        Thread.Sleep(1_500);
        nodes[1].Signal("CONT");
        HaveTheTraceOfOneProcess(nodes, "3s");
    }

    [TestMethod]
    public void AKilledNodeIsNamed()
    {
        var nodes = StartAll(Server().Url, "--for 1h --peer-timeout 4s");
        nodes[2].Says(Climbing);
        nodes[1].Signal("KILL");
        Assert.Contains("Node 'sensing' has been silent for 4 s", nodes[0].Ends(1).Output);
        Assert.Contains("Node 'sensing' has been silent for 4 s", nodes[2].Ends(1).Output);
    }

    [TestMethod]
    public void UnderHoldAKilledNodeIsTakenBack()
    {
        var (url, flags) = (Server().Url, "--for 1h --late hold");
        var nodes = StartAll(url, flags);

        // Any second altitude: under this policy, values depend on the machine's speed.
        nodes[2].Says(" m\n1000");
        nodes[1].Signal("KILL");
        nodes[2].Says("Node 'sensing' is silent.");
        var again = Start("sensing", url, flags);
        nodes[2].Says("Node 'sensing' has started again.");

        // Only fresh values from the filters can show that the aircraft has climbed.
        nodes[2].Says("\n1003", "\n1004");
        nodes[0].Signal("INT");
        Assert.Contains(row => row.Contains(",miss,Filters.altitude,", StringComparison.Ordinal), nodes[2].Ends().Trace);
        Assert.AreEqual(EndOf(nodes[0].Ends()), EndOf(again.Ends()));
    }

    [TestMethod]
    public void CtrlCOnOneNodeEndsAllAtOneInstant()
    {
        var nodes = StartAll(Server().Url, "--for 1h");
        nodes[2].Says(Climbing);
        nodes[1].Signal("INT");
        HaveTheTraceOfOneProcess(nodes, $"{EndOf(nodes[1].Ends())}us");
    }

    [TestMethod]
    public void AClockThatIsADayAheadChangesNoValue()
    {
        string[] skew = ["unshare", "--map-root-user", "--time", "--monotonic=86400", "--fork"];
        if (Product.Run(".", "env", [.. skew, "true"]).Exit != 0)
        {
            Assert.Inconclusive("This system does not give a process a clock of its own.");
        }

        var url = Server().Url;
        FlightNode[] nodes = [.. Names.Select(name => Start(name, url, "--for 1s", name == "control" ? skew : []))];
        HaveTheTraceOfOneProcess(nodes, "1s");
        Assert.AreEqual(-86_400_000, double.Parse(nodes[2].Output.Split("clock offset ")[1].Split(' ')[0], null), 5_000);
    }

    [TestMethod]
    public void CredentialsAndTlsPassThroughAndAreNeverShown()
    {
        using var key = RSA.Create(2048);
        var (request, names) =
            (new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1), new SubjectAlternativeNameBuilder());
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var home = new Workspace().Write("cert.pem", certificate.ExportCertificatePem()).Write("key.pem", key.ExportPkcs8PrivateKeyPem());
        var port = Server("--user", "pilot", "--pass", "secret", "--tls", "--tlscert", home["cert.pem"], "--tlskey", home["key.pem"]).Port;
        var (url, trust) = ($"tls://pilot:secret@127.0.0.1:{port}", $"NATS_CA={home["cert.pem"]}");

        FlightNode[] nodes = [.. Names.Select(name => Start(name, url, "--simulate --for 1s", trust))];
        HaveTheTraceOfOneProcess(nodes, "1s");
        FlightNode[] refused =
        [
            Start("plant", url.Replace("secret", "secretive", StringComparison.Ordinal), "--simulate", trust).Ends(1),
            Start("plant", url, "--simulate").Ends(1),
            Start("plant", url, "--simulate", "NATS_CA=missing.pem").Ends(1),
            Start("plant", $"http://pilot:secret@127.0.0.1:{port}", "--simulate").Ends(2),
        ];
        string[] reasons = ["GIO5013: The bus cannot be used: the server did not accept", "the TLS handshake failed", "cannot be read", "--bus needs a URL"];
        refused.Zip(reasons).ToList().ForEach(pair => Assert.Contains(pair.Second, pair.First.Output));
        Assert.DoesNotContain("secret", string.Concat(nodes.Concat(refused).Select(node => node.Output)));
    }

    private static string EndOf(FlightNode node) => node.Trace.Last().Split(',')[0];

    private static void HaveTheTraceOfOneProcess(FlightNode[] nodes, string time) =>
        Lines.AreEqual(FlightNode.Alone(time), Placements.Sorted(nodes.SelectMany(node => node.Ends().Trace)));

    private NatsServer Server(params string[] flags) => Keep(new NatsServer(flags));

    private FlightNode Start(string name, string url, string flags, params string[] prefix) => Keep(new FlightNode(name, url, flags, prefix));

    private FlightNode[] StartAll(string url, string flags) => [.. Names.Select(name => Start(name, url, flags))];

    private T Keep<T>(T item)
        where T : IDisposable
    {
        _started.Add(item);
        return item;
    }
}
