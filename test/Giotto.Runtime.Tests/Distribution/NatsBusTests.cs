using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using NATS.Client.Core;
using NATS.NKeys;

namespace Giotto.Runtime.Tests.Distribution;

/// <summary>Each way in which a real server or its client refuses a node has its own words, which hold no secret.</summary>
[TestClass]
public sealed class NatsBusTests : IDisposable
{
    private const string Refused = "GIO5013: The bus cannot be used: ";

    private readonly TempFolder _folder = new();

    [TestInitialize]
    public void NeedTheServer() => Needs.Program("nats-server", package: "nats-server");

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task AValueAboveTheServersLimitIsAFault()
    {
        using var server = Server("max_payload: 65536");
        using var pair = Pair.Create(100, isSimulated: true);
        var left = pair.Start("left", options => On(server)(options.Use(new Notes(_ => new string('x', 100_000)))));
        var right = pair.Start("right", On(server));
        Assert.MatchesRegex("^GIO5012: .*'Sender.send' takes 100,.* 65,536.*max_payload", await left.Failure());
        Assert.StartsWith("GIO5011", await right.Failure());
    }

    // The client reads each of these in many pieces. With TLS they go through the client's own writer.
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public async Task LargeValuesCrossWhole(bool hasTls)
    {
        WriteCertificate("server");
        using var server = Server(hasTls ? $"tls {{ cert_file: '{_folder["server.pem"]}', key_file: '{_folder["server.key"]}' }}" : "");
        var client = new NatsOpts { Url = server.Url, TlsOpts = hasTls ? new() { CaFile = _folder["server.pem"] } : new() };
        var notes = new Notes(count => new string((char)('a' + (count % 26)), 900_000 + count));
        using var pair = Pair.Create(60, isSimulated: true);
        pair.Start("left", options => options.Use(notes).Node.Bus = new NatsBus(client));
        var right = pair.Start("right", options => options.Node.Bus = new NatsBus(client));
        Lines.AreEqual(Pair.Alone(60_000, configure: options => options.Use(notes)), await pair.Finish());
        Assert.AreEqual(0, right.Statistics.MessagesDropped);
    }

    [TestMethod]
    public async Task NoMessageWaitsForTheThreadPool()
    {
        ConcurrentDictionary<string, bool> threads = [];
        using var server = Server("");
        using var pair = Pair.Create(100);
        Action<MachineOptions> watched = options => options.Node.Bus = new WatchedBus(
            new NatsBus(server.Url),
            _ => threads[Thread.CurrentThread.Name ?? ""] = Thread.CurrentThread.IsThreadPoolThread);
        pair.Start("left", watched);
        pair.Start("right", watched);
        Lines.AreEqual(Pair.Alone(100_000), await pair.Finish());
        Assert.Contains("Giotto NATS in", threads.Keys);
        Assert.DoesNotContain(true, threads.Values);
    }

    // A status with the description of the system is above this limit too.
    [TestMethod]
    public async Task WhatIsAboveTheLimitOnlyTogetherIsSplit()
    {
        using var server = Server("max_payload: 140");
        using var cluster = Valley.Create(Valley.TwoNodes, new Mishaps(), LatePolicy.Wait, true, options =>
        {
            On(server)(options);
            options.Duration = Ms(40);
        });
        cluster.StartAll();
        Lines.AreEqual(Pair.Alone(40_000, Valley.Modules, options => options.Use(new Mishaps())), await cluster.Finish());
    }

    [TestMethod]
    [DataRow("plain", "tls", "the server does not offer TLS")]
    [DataRow("tls", "plain", "the TLS handshake failed, since the server's certificate is not trusted")]
    [DataRow("tls", "no tls", "the server demands TLS")]
    [DataRow("verify", "ca", "the server demands a client certificate")]
    [DataRow("verify", "other certificate", "the server did not accept the client certificate")]
    [DataRow("verify", "bad key", "a certificate or a key is malformed")]
    [DataRow("verify", "no key", "the TLS settings")]
    [DataRow("tls", "missing ca", "a file of credentials or certificates cannot be read")]
    [DataRow("plain", "bad creds", "the credentials are malformed")]
    [DataRow("plain", "missing creds", "a file of credentials or certificates cannot be read")]
    [DataRow("nkey", "bad seed", "the credentials are malformed")]
    [DataRow("password", "plain", "the server did not accept the credentials")]
    public async Task ARefusalIsNamed(string serverKind, string clientKind, string reason)
    {
        WriteCertificate("server");
        WriteCertificate("other");
        using var user = KeyPair.CreatePair(PrefixByte.User);
        var tls = $"cert_file: '{_folder["server.pem"]}', key_file: '{_folder["server.key"]}'";
        using var server = Server(serverKind switch
        {
            "tls" => $"tls {{ {tls} }}",
            "verify" => $"tls {{ {tls}, ca_file: '{_folder["server.pem"]}', verify: true }}",
            "password" => "authorization { user: pilot, password: other }",
            "nkey" => $"authorization {{ users: [{{ nkey: {user.GetPublicKey()} }}] }}",
            _ => "",
        });
        var plain = new NatsOpts { Url = $"nats://pilot:secret@127.0.0.1:{server.Port}" };
        var trust = new NatsTlsOpts { CaFile = _folder["server.pem"] };
        var junk = _folder.Write("junk", "secret");
        var client = clientKind switch
        {
            "tls" => plain with { Url = plain.Url.Replace("nats:", "tls:", StringComparison.Ordinal) },
            "no tls" => plain with { TlsOpts = new() { Mode = TlsMode.Disable } },
            "ca" => plain with { TlsOpts = trust },
            "other certificate" =>
                plain with { TlsOpts = trust with { CertFile = _folder["other.pem"], KeyFile = _folder["other.key"] } },
            "bad key" => plain with { TlsOpts = trust with { CertFile = _folder["server.pem"], KeyFile = junk } },
            "no key" => plain with { TlsOpts = trust with { CertFile = _folder["server.pem"] } },
            "missing ca" => plain with { TlsOpts = new() { CaFile = _folder["missing"] } },
            "bad creds" => plain with { AuthOpts = new() { CredsFile = junk } },
            "missing creds" => plain with { AuthOpts = new() { CredsFile = _folder["missing"] } },
            "bad seed" => plain with { AuthOpts = new() { NKeyFile = _folder.Write("seed", "SUsecret\nUsecret") } },
            _ => plain,
        };
        using var pair = Pair.Create(null, isSimulated: true);
        var node = pair.Start("left", options => options.Node.Bus = new NatsBus(client));
        var failure = await node.Failure();
        Assert.StartsWith(Refused + reason, failure);
        Assert.DoesNotContain("secret", failure + string.Concat(node.Warnings));
    }

    [TestMethod]
    [DataRow("publish", "results.left", "publish on")]
    [DataRow("subscribe", "results.right", "subscribe to")]
    public async Task ADeniedSubjectIsNamed(string permission, string subject, string verb)
    {
        using var server = Server($$"""
            authorization { users: [
              { user: left, password: secret, permissions: { {{permission}}: { deny: "giotto.s.{{subject}}" } } }
              { user: right, password: secret, permissions: { publish: "giotto.s.>", subscribe: "giotto.s.>" } }
            ] }
            """);
        using var pair = Pair.Create(null, isSimulated: true);
        Cluster.Member Start(string node) => pair.Start(node, options =>
        {
            options.Node.System = "s";
            options.Node.Bus = new NatsBus($"nats://{node}:secret@127.0.0.1:{server.Port}");
        });
        var right = Start("right");
        right.Says("Node 'right' waits for 'left'.");
        Assert.StartsWith(
            $"{Refused}the server does not let this user {verb} 'giotto.s.{subject}'",
            await Start("left").Failure());
    }

    [TestMethod]
    public async Task ARefusalThatPassesIsSurvivedAndOneThatLastsToTheEndIsAFailure()
    {
        const string Lost = "Node 'right' has lost the bus. The server did not accept the credentials.";
        using var server = Server("authorization { token: secret }");
        using var pair = Pair.Create(null, policy: LatePolicy.Hold);
        pair.Start("left", WithToken(server, TimeSpan.FromHours(1)));
        var right = pair.Start("right", WithToken(server, TimeSpan.FromHours(1)));
        right.Reach(20);
        ChangeToken(server, "other");
        Eventually(() => server.Log.Count(line => line.Contains("authentication error", StringComparison.Ordinal)) >= 8);
        right.Says(Lost);
        right.Says("Node 'left' is silent. Its last values are held.");
        ChangeToken(server, "secret");
        right.Says("Node 'left' is heard again.");

        right.Warnings.Clear();
        ChangeToken(server, "other");
        right.Says(Lost);
        right.Run.RequestEnd();
        Assert.StartsWith(Refused + "the server did not accept the credentials", await right.Failure());
    }

    [TestMethod]
    public async Task ARefusalThatLastsForThePeerTimeoutEndsTheRun()
    {
        using var server = Server("authorization { token: secret }");
        using var pair = Pair.Create(null, policy: LatePolicy.Hold);
        pair.Start("left", WithToken(server, Ms(300)));
        var right = pair.Start("right", WithToken(server, Ms(300)));
        right.Reach(20);
        ChangeToken(server, "other");
        Assert.StartsWith(Refused + "the server did not accept the credentials", await right.Failure());
    }

    [TestMethod]
    public async Task AUrlThatTheClientCannotReadIsNotShown()
    {
        using var pair = Pair.Create(null, isSimulated: true);
        var bus = new NatsBus(new NatsOpts { Url = "ftp://pilot:secret@127.0.0.1" });
        var failure = await pair.Start("left", options => options.Node.Bus = bus).Failure();
        Assert.StartsWith(Refused, failure);
        Assert.DoesNotContain("secret", failure);
    }

    private static Action<MachineOptions> WithToken(NatsServer server, TimeSpan peerTimeout) => options =>
    {
        options.Node.Bus = new NatsBus($"nats://secret@127.0.0.1:{server.Port}");
        options.Node.PeerTimeout = peerTimeout;
    };

    private static Action<MachineOptions> On(NatsServer server) => options => options.Node.Bus = new NatsBus(server.Url);

    private NatsServer Server(string configuration) => new("-c", _folder.Write("server.conf", $"{configuration}\n"));

    private void ChangeToken(NatsServer server, string token)
    {
        server.Dispose();
        _folder.Write("server.conf", $"authorization {{ token: {token} }}\n");
        server.Start();
    }

    private void WriteCertificate(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1));
        _folder.Write($"{name}.pem", certificate.ExportCertificatePem());
        _folder.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
    }
}
