using Microsoft.Extensions.Logging;

namespace Giotto.Nats;

/// <summary>
/// Passes the client's log on, and takes the errors from it. Nothing else tells why a reconnection failed.
/// </summary>
internal sealed class ErrorTap(ILoggerFactory inner, Action<Exception> take) : ILoggerFactory
{
    public ILogger CreateLogger(string categoryName) => new Logger(inner.CreateLogger(categoryName), take);

    public void AddProvider(ILoggerProvider provider) => inner.AddProvider(provider);

    public void Dispose()
    {
        // The inner factory is the user's.
    }

    private sealed class Logger(ILogger inner, Action<Exception> take) : ILogger
    {
        IDisposable ILogger.BeginScope<TState>(TState state) => inner.BeginScope(state);

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Warning || inner.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (exception is not null && logLevel >= LogLevel.Warning)
            {
                take(exception);
            }

            inner.Log(logLevel, eventId, state, exception, formatter);
        }
    }
}
