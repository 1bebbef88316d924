using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Giotto.Cli.Pages;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace Giotto.Cli.Monitor;

/// <summary>Serves the page of a monitor, and what it asks for, on loopback.</summary>
internal sealed class MonitorServer : IAsyncDisposable
{
    private const int LongestRequest = 1 << 20;

    private static readonly string[] PageFiles = ["page.css", "series.js", "plots.js", "lists.js", "panels.js", "page.js"];

    private static readonly Page Page = new(
        "Giotto monitor", ["uplot"], [.. Page.Basics, .. Page.Plotting, .. PageFiles.Select(file => $"Monitor/Page/{file}")])
    {
        CallsItsServer = true,
    };

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false) },
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly Admission _admission = new();
    private readonly Follower _follower;
    private readonly ParameterSetter _setter;
    private readonly WebApplication _app;

    /// <param name="follower">Has what is shown.</param>
    /// <param name="port">0 for any that is free.</param>
    /// <param name="patience">How long the app may take to set a parameter.</param>
    public MonitorServer(Follower follower, int port, TimeSpan patience)
    {
        _follower = follower;
        _setter = new ParameterSetter(follower, patience);

        // The empty builder reads no settings, so nothing in the environment can add another address.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port);
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = LongestRequest;
        });
        builder.Host.ConfigureHostOptions(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));
        _app = builder.Build();
        _app.Run(Serve);
    }

    /// <summary>The address of the page, with its token, once the server is started.</summary>
    public string Address => $"{_app.Urls.Single()}/{_admission.Token}/";

    /// <exception cref="IOException">The port is in use.</exception>
    /// <exception cref="System.Net.Sockets.SocketException">The port is not allowed.</exception>
    public Task Start() => _app.StartAsync();

    /// <summary>Ends at Ctrl-C or SIGTERM.</summary>
    public Task WaitForSignal() => _app.WaitForShutdownAsync();

    public async ValueTask DisposeAsync()
    {
        await _app.DisposeAsync();
        _setter.Dispose();
    }

    private static Task Send(HttpResponse response, string type, byte[] body)
    {
        response.ContentType = $"{type}; charset=utf-8";
        return response.Body.WriteAsync(body).AsTask();
    }

    private static Task SendJson<T>(HttpResponse response, T value) => Send(response, "application/json", ToJson(value));

    private static byte[] ToJson<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Json);

    private static Task Refuse(HttpResponse response, int status, string reason)
    {
        response.StatusCode = status;
        response.ContentType = "text/plain; charset=utf-8";
        return response.WriteAsync(reason);
    }

    private static Task SendPage(HttpResponse response)
    {
        using var page = new MemoryStream();
        Page.Write(page);
        return Send(response, "text/html", page.ToArray());
    }

    private static async Task<T> Read<T>(HttpRequest request) =>
        await JsonSerializer.DeserializeAsync<T>(request.Body, Json) ?? throw new JsonException();

    private async Task Serve(HttpContext context)
    {
        var response = context.Response;
        response.Headers.CacheControl = "no-store";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.ContentSecurityPolicy = "frame-ancestors 'none'";
        response.Headers["Referrer-Policy"] = "same-origin";
        try
        {
            await ((context.Request.Method, _admission.Admit(context.Request)) switch
            {
                (_, null) => Refuse(response, StatusCodes.Status403Forbidden, "Open the address that 'giotto monitor' printed."),
                ("GET", "") => SendPage(response),
                ("GET", "overview") => SendOverview(response, context.Request.Query["filter"].ToString()),
                ("GET", "trace.csv") => SendTrace(response),
                ("POST", "samples") => SendSamples(response, await Read<SamplesQuery>(context.Request)),
                ("POST", "parameter") => SetParameter(response, await Read<Change>(context.Request)),
                _ => Refuse(response, StatusCodes.Status404NotFound, "There is no such page."),
            });
        }
        catch (JsonException)
        {
            await Refuse(response, StatusCodes.Status400BadRequest, "The request is malformed.");
        }
    }

    private Task SendOverview(HttpResponse response, string filter) =>
        Send(response, "application/json", _follower.Look(situation => ToJson(new Overview(situation, filter.Trim()))));

    private Task SendSamples(HttpResponse response, SamplesQuery query) => query.Series.Contains(null!)
        ? throw new JsonException()
        : SendJson(response, _follower.Look(situation => Sampling.Answer(situation.Run, query)));

    private async Task SetParameter(HttpResponse response, Change change) =>
        await SendJson(response, new { Error = await _setter.Set(change.Run, change.Name, change.Value) });

    private async Task SendTrace(HttpResponse response)
    {
        var (name, trace) = _follower.Look(situation => (situation.Name, new SavedTrace(situation.Run?.History ?? new History())));
        response.ContentType = "text/csv; charset=utf-8";
        response.Headers.ContentDisposition = $"attachment; filename=\"{name}.csv\"";
        foreach (var piece in trace.Pieces())
        {
            await response.WriteAsync(piece, response.HttpContext.RequestAborted);
        }
    }

    private sealed record Change(string Run, string Name, string Value);
}
