using Giotto.Isolation;

namespace Giotto.App;

/// <summary>How the run of a child process has ended.</summary>
internal sealed class Outcome
{
    public GiottoException? Error { get; set; }

    /// <inheritdoc cref="IRun.Summary"/>
    public string? Summary { get; set; }

    /// <summary>Whether the same cause would have ended the app, had the machine run there.</summary>
    public bool EndsApp { get; set; }

    /// <summary>Whether the process's exit code is one that the program chose, or that of its crash.</summary>
    public bool HasOwnExitCode { get; set; }

    public bool LeftCodeRunning { get; set; }

    public void Transfer(Message message)
    {
        Error = message.Flag(Error is not null) ? Transfer(Error, message) : null;
        Summary = message.OptionalText(Summary);
        EndsApp = message.Flag(EndsApp);
        HasOwnExitCode = message.Flag(HasOwnExitCode);
        LeftCodeRunning = message.Flag(LeftCodeRunning);
    }

    private static GiottoException Transfer(GiottoException? error, Message message)
    {
        var number = message.Number(error?.Number ?? 0);
        var text = message.Text(error?.Text ?? "");
        var place = message.OptionalText(error?.Place);
        var cause = ChildException.Transfer(error?.InnerException, message);
        var fault = error as ProgramFaultException;
        if (!message.Flag(fault is not null))
        {
            return new GiottoException(number, text, cause) { Place = place };
        }

        var module = message.Text(fault?.Module ?? "");
        var function = message.Text(fault?.Function ?? "");
        var time = message.Number((fault?.Time.Ticks ?? 0) / TimeSpan.TicksPerMicrosecond);
        return new ProgramFaultException(number, text, module, function, time, cause) { Place = place };
    }
}

/// <summary>Stands for an exception of the machine's process, whose object cannot cross. It has all of its text.</summary>
internal sealed class ChildException(string message, string? stackTrace, string text) : Exception(message)
{
    public override string? StackTrace => stackTrace;

    public static ChildException? Transfer(Exception? error, Message message) => !message.Flag(error is not null)
        ? null
        : new(message.Text(error?.Message ?? ""),
            message.OptionalText(error?.StackTrace),
            message.Text(error?.ToString() ?? ""));

    public override string ToString() => text;
}
