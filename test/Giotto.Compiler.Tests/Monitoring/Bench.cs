using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Giotto.Cli.Monitor;
using Giotto.Compiler.Tests.Support;
using Giotto.Isolation;

namespace Giotto.Compiler.Tests.Monitoring;

/// <summary>A monitor with its server, and the apps that a test starts for it, under a name of their own.</summary>
internal sealed class Bench : IAsyncDisposable
{
    public const string Markup = "<img src=x onerror=alert(1)></script>";

    public const string Amplifier = """
        module Amp {
          parameter double gain = 2; string note = "calm"; boolean isOn = true;
          type Place = System.Numerics.Vector2;
          actuator double level := 0 safe 0; string shown := "";
          task scale [wcet=2ms] {
            input double gain;
            output double value := 0; Place place;
            uses scale(gain, value, place);
          }
          start mode on [10ms] {
            task [1] scale(gain);
            actuator [1] level := scale.value; [1] shown := note;
            mode [1] if !isOn then off;
          }
          mode off [10ms] { mode [1] if isOn then on; }
        }
        """;

    private const string Functions = """
        namespace App;
        public static partial class Amp
        {
            static void Scale(double gain, ref double value, ref System.Numerics.Vector2 place)
            {
                value = 10 * gain;
                place = new(place.X + 1, -3);
            }
        }
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly Lazy<IReadOnlyList<ModuleDefinition>> Modules = new(() => new TestProject(
    [
        new("Amp.tdl", Amplifier),
        new("Amp.cs", Functions),
        new("Other.xg", "program Other { port int n; task count() output (int m) { m++; } "
            + "{ whenever [10] react { release count()(n); } until [10]; } }"),
    ]).LoadModules());

    private readonly Follower _follower;
    private readonly MonitorServer _server;
    private readonly List<EMachine> _machines = [];

    private Bench(string name, TimeSpan patience)
    {
        Name = name;
        _follower = new Follower(new MonitorFolder(name), _ => { });
        _server = new MonitorServer(_follower, 0, patience);
    }

    public string Name { get; }

    public string Address => _server.Address;

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false });

    public static async Task<Bench> Start(string? name = null, TimeSpan? patience = null)
    {
        var bench = new Bench(name ?? $"test-{Guid.NewGuid():N}", patience ?? Patience);
        await bench._server.Start();
        bench._follower.Start();
        bench.Client.BaseAddress = new Uri(bench.Address);
        return bench;
    }

    public EMachine StartApp(string module = "Amp", bool canSet = true, string? trace = null)
    {
        var options = new MachineOptions
        {
            Monitor = Name,
            MonitorCanSet = canSet,
            TraceFile = trace,
            Priority = 0,
            LockMemory = false,
        };
        _machines.Add(new EMachine(Modules.Value.Where(definition => definition.Name == module), options));
        _machines[^1].Start();
        return _machines[^1];
    }

    /// <summary>Asks for the overview until it is as wanted. The limit only keeps a failure from hanging.</summary>
    public async Task<JsonNode> Overview(Func<JsonNode, bool> isWanted)
    {
        for (var end = DateTime.UtcNow + Patience; ; await Task.Delay(20))
        {
            var overview = JsonNode.Parse(await Client.GetStringAsync("overview"))!;
            if (isWanted(overview))
            {
                return overview;
            }

            Assert.IsLessThan(end, DateTime.UtcNow, overview.ToJsonString());
        }
    }

    /// <summary>Waits until a port or a field has this text.</summary>
    public Task<JsonNode> Shows(string name, string text) => Overview(overview => overview["ports"]!["items"]!.AsArray()
        .Any(line => $"{line!["name"]}{line["field"]}" == name && $"{line["text"]}" == text));

    public async Task<HttpResponseMessage> Post(string path, HttpContent content)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, path) { Content = content };
        request.Headers.Add("Origin", Client.BaseAddress!.GetLeftPart(UriPartial.Authority));
        return await Client.SendAsync(request);
    }

    /// <returns>The error, or the empty text.</returns>
    public async Task<string> Set(JsonNode overview, string name, string value)
    {
        using var response = await Post("parameter", JsonContent.Create(new { run = $"{overview["run"]}", name, value }));
        return $"{JsonNode.Parse(await response.Content.ReadAsStringAsync())!["error"]}";
    }

    public async ValueTask DisposeAsync()
    {
        _machines.ForEach(machine => machine.Dispose());
        Client.Dispose();
        await _server.DisposeAsync();
        _follower.Dispose();
    }
}
