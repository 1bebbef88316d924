using Giotto.App;
using Giotto.Isolation;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;

namespace Giotto.Hosting;

/// <summary>Sends the host's configuration to an isolated machine, and gives what that logs to the host's loggers.</summary>
/// <param name="services">The host's services.</param>
/// <param name="registrations">What they were built from.</param>
internal sealed class HostLink(IServiceProvider services, IServiceCollection registrations) : IHostLink, IDisposable
{
    private readonly IConfiguration _configuration = services.GetRequiredService<IConfiguration>();
    private readonly ILoggerFactory _loggers = services.GetRequiredService<ILoggerFactory>();
    private readonly HashSet<string> _categories = [];
    private readonly Lock _gate = new();
    private Action<byte[]> _send = _ => { };
    private IDisposable? _watch;

    public IServiceProvider Services => services;

    public Action<AppLine> OtherSide => ChildServices.Provide;

    public byte[] Greet(Action<byte[]> send)
    {
        _send = send;
        _watch ??= ChangeToken.OnChange(_configuration.GetReloadToken, Reload);
        var types = registrations.Where(service => !service.IsKeyedService).Select(service => service.ServiceType.ToString());
        return HostMessage.Configuration.Write(message =>
        {
            WriteConfiguration(message);
            message.Texts([.. types.Distinct()]);
        });
    }

    public void Receive(byte[] message)
    {
        var body = new Message(message);
        if ((HostMessage)body.Number(0) == HostMessage.Entry)
        {
            Log(LogEntry.Transfer(null, body));
            return;
        }

        var category = body.Text();
        lock (_gate)
        {
            _categories.Add(category);
        }

        // The thread that reads the child must not wait to write to it, since the child may be waiting to write as well.
        ThreadPool.QueueUserWorkItem(_ => TellLevel(category));
    }

    public void Dispose() => _watch?.Dispose();

    private void WriteConfiguration(Message message) =>
        NamedText.Transfer([.. _configuration.AsEnumerable().Select(entry => new NamedText(entry.Key, entry.Value))], message);

    // On the thread pool, the loggers have most likely taken their new levels.
    private void Reload() => ThreadPool.QueueUserWorkItem(_ =>
    {
        List<string> categories;
        lock (_gate)
        {
            categories = [.. _categories];
        }

        _send(HostMessage.Configuration.Write(WriteConfiguration));
        categories.ForEach(TellLevel);
    });

    private void TellLevel(string category)
    {
        var level = LogLevel.Trace;
        while (level < LogLevel.None && Find(category)?.IsEnabled(level) != true)
        {
            level++;
        }

        _send(HostMessage.Level.Write(message =>
        {
            message.Text(category);
            message.Number((int)level);
        }));
    }

    private void Log(LogEntry entry)
    {
        if (Find(entry.Category) is { } logger && logger.IsEnabled(entry.Level))
        {
            logger.Log(entry.Level, entry.Id, new LogState(entry), entry.Error, (state, _) => state.ToString());
        }
    }

    private ILogger? Find(string category)
    {
        try
        {
            return _loggers.CreateLogger(category);
        }
        catch (ObjectDisposedException)
        {
            return null;
        }
    }

    /// <summary>As structured loggers expect it.</summary>
    private sealed class LogState(LogEntry entry) : List<KeyValuePair<string, object?>>(
        entry.Values.Select(value => KeyValuePair.Create(value.Name, (object?)value.Text)))
    {
        public override string ToString() => entry.Text;
    }
}
