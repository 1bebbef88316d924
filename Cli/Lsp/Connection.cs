using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using StreamJsonRpc;

namespace Giotto.Cli.Lsp;

/// <summary>Connects a <see cref="LanguageServer"/> to a pair of streams.</summary>
internal static class Connection
{
    /// <summary>Returns when the client says so or is gone: with 0 if it asked for a shutdown first, and else with 1.</summary>
    public static int Serve(Stream input, Stream output, TextWriter log) => ServeAsync(input, output, log).GetAwaiter().GetResult();

    public static async Task<int> ServeAsync(Stream input, Stream output, TextWriter log)
    {
        using var end = new CancellationTokenSource();
        using var formatter = new SystemTextJsonFormatter { JsonSerializerOptions = JsonOptions() };
        await using var messages = new HeaderDelimitedMessageHandler(output, input, formatter);
        using var client = new JsonRpc(messages);
        var server = new LanguageServer(client, TextWriter.Synchronized(log), end.Token);
        client.AddLocalRpcTarget(server, new JsonRpcTargetOptions { UseSingleObjectParameterDeserialization = true });
        client.StartListening();
        await Task.WhenAny(client.Completion, server.Exit);
        await end.CancelAsync();
        if (client.Completion.Exception?.GetBaseException() is { } error)
        {
            await log.WriteLineAsync($"The language server ends, as it cannot read its client's message: {error.Message}");
        }

        return server.IsShutDown ? 0 : 1;
    }

    private static JsonSerializerOptions JsonOptions() => new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        Converters = { new AnyUtf16() },
    };

    /// <summary>An editor's text may hold half of a surrogate pair, which the usual reader refuses.</summary>
    private sealed class AnyUtf16 : JsonConverter<string>
    {
        public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            try
            {
                return reader.GetString();
            }
            catch (InvalidOperationException) when (reader.TokenType == JsonTokenType.String)
            {
                // JSON's escapes are among those of regular expressions.
                return Regex.Unescape(reader.HasValueSequence ? Encoding.UTF8.GetString(reader.ValueSequence) : Encoding.UTF8.GetString(reader.ValueSpan));
            }
        }

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) => writer.WriteStringValue(value);
    }
}
