using System.Collections.Concurrent;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Giotto.Tests;

/// <summary>A client of the Language Server Protocol that shares no code with the server. It fails on any stray output.</summary>
internal sealed class LspClient : IDisposable
{
    // It only keeps a failure from hanging.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly BlockingCollection<JsonNode> _received = [];
    private readonly Stream _toServer;
    private readonly Task _reading;
    private int _lastId;

    public LspClient(Stream toServer, Stream fromServer)
    {
        _toServer = toServer;
        _reading = Task.Factory.StartNew(() => Read(new BufferedStream(fromServer)), TaskCreationOptions.LongRunning);
    }

    /// <summary>The server's notifications and requests so far.</summary>
    public List<JsonNode> Notices { get; } = [];

    public void Notify(string method, object? parameters = null) => Send(new { jsonrpc = "2.0", method, @params = parameters ?? new { } });

    /// <returns>The whole response.</returns>
    public JsonNode Ask(string method, object? parameters = null)
    {
        var id = ++_lastId;
        Send(new { jsonrpc = "2.0", id, method, @params = parameters ?? new { } });
        return Await(message => message["method"] is null && (int?)message["id"] == id);
    }

    public JsonNode? Request(string method, object? parameters = null)
    {
        var response = Ask(method, parameters);
        return response["error"] is { } error ? throw new InvalidOperationException($"{method}: {error}") : response["result"];
    }

    /// <summary>Reads on to the next message that passes a test.</summary>
    public JsonNode Await(Func<JsonNode, bool> isWanted)
    {
        while (_received.TryTake(out var message, Patience))
        {
            if (message["method"] is not null)
            {
                Notices.Add(message);
            }

            if (isWanted(message))
            {
                return message;
            }
        }

        throw new TimeoutException($"The message did not come. The last notice was {Notices.LastOrDefault()}", _reading.Exception);
    }

    public void SendJson(string json)
    {
        var body = Encoding.UTF8.GetBytes(json);
        _toServer.Write([.. Encoding.ASCII.GetBytes($"Content-Length: {body.Length}\r\n\r\n"), .. body]);
        _toServer.Flush();
    }

    /// <summary>Waits for the end of the server's output, and throws if any of it was not a message.</summary>
    public void AwaitEnd() => _reading.WaitAsync(Patience).GetAwaiter().GetResult();

    public void Dispose() => _toServer.Dispose();

    private static string? ReadLine(Stream stream)
    {
        var line = new StringBuilder();
        for (var next = stream.ReadByte(); next != '\n'; next = stream.ReadByte())
        {
            if (next < 0)
            {
                return line.Length == 0 ? null : throw new InvalidDataException($"Stray output: {line}");
            }

            line.Append((char)next);
        }

        return line.ToString();
    }

    private void Send(object message) => SendJson(JsonSerializer.Serialize(message));

    private void Read(Stream stream)
    {
        try
        {
            while (ReadLine(stream) is { } header)
            {
                if (header.Split(": ") is not ["Content-Length", var length] || ReadLine(stream) != "\r")
                {
                    throw new InvalidDataException($"Stray output: {header}");
                }

                var body = new byte[int.Parse(length, CultureInfo.InvariantCulture)];
                stream.ReadExactly(body);
                _received.Add(JsonNode.Parse(body)!);
            }
        }
        finally
        {
            _received.CompleteAdding();
        }
    }
}
