using Giotto.Isolation;
using Microsoft.Extensions.Logging;

namespace Giotto.Hosting;

/// <summary>What a <see cref="HostLink"/> and the <see cref="ChildServices"/> tell each other.</summary>
internal enum HostMessage
{
    /// <summary>To the child: all keys and values.</summary>
    Configuration,

    /// <summary>To the child: a category, and the least level that is logged for it.</summary>
    Level,

    /// <summary>To the app: a category, whose level it is to tell.</summary>
    Category,

    /// <summary>To the app: a <see cref="LogEntry"/>.</summary>
    Entry,
}

internal static class HostMessages
{
    public static byte[] Write(this HostMessage kind, Action<Message> write)
    {
        var message = new Message();
        message.Number((int)kind);
        write(message);
        return message.Written.ToArray();
    }
}

/// <summary>A key of the configuration, or a named value of a log entry.</summary>
internal sealed record NamedText(string Name, string? Text)
{
    public static List<NamedText> Transfer(IReadOnlyList<NamedText> items, Message message) =>
        message.List(items, item => new NamedText(message.Text(item?.Name ?? ""), message.OptionalText(item?.Text)));
}

/// <summary>One call of a logger in the machine's process. Its values cross as text.</summary>
internal sealed record LogEntry(
    string Category, LogLevel Level, EventId Id, string Text, List<NamedText> Values, Exception? Error)
{
    public static LogEntry Transfer(LogEntry? entry, Message message) => new(
        message.Text(entry?.Category ?? ""),
        (LogLevel)message.Number((int)(entry?.Level ?? 0)),
        new EventId(message.Number(entry?.Id.Id ?? 0), message.OptionalText(entry?.Id.Name)),
        message.Text(entry?.Text ?? ""),
        NamedText.Transfer(entry?.Values ?? [], message),
        App.ChildException.Transfer(entry?.Error, message));
}
