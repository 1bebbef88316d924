using System.Collections.Concurrent;
using System.Diagnostics;

namespace Giotto.Tests;

/// <summary>A nats-server of one's own, on a free port of the loopback interface.</summary>
internal sealed class NatsServer : IDisposable
{
    private const string Listening = "Listening for client connections on 127.0.0.1:";

    private readonly string[] _flags;
    private Process? _process;

    public NatsServer(params string[] flags)
    {
        _flags = flags;
        Start();
    }

    public string Port { get; private set; } = "-1";

    public string Url => $"nats://127.0.0.1:{Port}";

    /// <summary>What it has logged since it began to listen.</summary>
    public ConcurrentQueue<string> Log { get; } = [];

    /// <summary>Starts it, after the first time on the same port.</summary>
    public void Start()
    {
        string[] flags = ["-a", "127.0.0.1", "-p", Port, .. _flags];
        var program = SystemPrograms.Find("nats-server") ?? throw new InvalidOperationException("This needs nats-server.");
        _process = Process.Start(new ProcessStartInfo(program, flags) { RedirectStandardError = true })!;
        var log = "";
        while (!log.Contains(Listening, StringComparison.Ordinal))
        {
            log += "\n" + (_process.StandardError.ReadLine() ?? throw new InvalidOperationException($"nats-server did not start:{log}"));
        }

        Port = log.Split(Listening)[1];
        _ = KeepLogAsync(_process.StandardError);
    }

    public void Dispose()
    {
        _process?.Kill();
        _process?.WaitForExit();
        _process?.Dispose();
        _process = null;
    }

    private async Task KeepLogAsync(StreamReader reader)
    {
        while (await reader.ReadLineAsync() is { } line)
        {
            Log.Enqueue(line);
        }
    }
}
