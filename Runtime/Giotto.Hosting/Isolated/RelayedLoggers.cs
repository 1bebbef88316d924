using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Extensions.Logging;

namespace Giotto.Hosting;

/// <summary>
/// Loggers whose entries go to the host, which filters them. Each also learns its level from there, so that a call
/// below that costs nothing. None waits for the host.
/// </summary>
internal sealed class RelayedLoggers(Action<byte[]> post) : ILoggerFactory
{
    private readonly ConcurrentDictionary<string, RelayedLogger> _loggers = new();

    public ILogger CreateLogger(string categoryName)
    {
        if (_loggers.TryAdd(categoryName, new RelayedLogger(categoryName, post)))
        {
            post(HostMessage.Category.Write(message => message.Text(categoryName)));
        }

        return _loggers[categoryName];
    }

    public void SetLevel(string category, LogLevel level) => _loggers.GetValueOrDefault(category)?.Level = level;

    public void AddProvider(ILoggerProvider provider) =>
        throw new NotSupportedException("The loggers of an isolated machine lead to the host's. Add the provider there.");

    public void Dispose()
    {
    }

    private sealed class RelayedLogger(string category, Action<byte[]> post) : ILogger
    {
        public LogLevel Level { get; set; } = LogLevel.Trace;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= Level && logLevel != LogLevel.None;

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                Post(new LogEntry(category, logLevel, eventId, formatter(state, exception), ValuesOf(state), exception));
            }
        }

        private static List<NamedText> ValuesOf(object? state) =>
        [
            .. from value in state as IEnumerable<KeyValuePair<string, object?>> ?? []
               select new NamedText(value.Key, Convert.ToString(value.Value, CultureInfo.InvariantCulture)),
        ];

        private void Post(LogEntry entry) => post(HostMessage.Entry.Write(message => LogEntry.Transfer(entry, message)));
    }
}
