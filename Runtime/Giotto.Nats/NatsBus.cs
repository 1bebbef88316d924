using Giotto.Nats;
using NATS.Client.Core;

namespace Giotto;

/// <summary>A bus over a NATS server. No message of the runtime shows its address or its credentials.</summary>
public sealed class NatsBus : Bus
{
    private readonly NatsOpts _options;

    /// <summary>
    /// Uses a server's URL, which may hold a user and password or a token. The environment variables <c>NATS_CREDS</c>,
    /// <c>NATS_CA</c>, <c>NATS_CERT</c> and <c>NATS_KEY</c> may name files for authentication and TLS.
    /// </summary>
    /// <param name="url">Such as <c>nats://host:4222</c> or <c>tls://host</c>; several are separated by commas.</param>
    /// <exception cref="FormatException">It is no such URL.</exception>
    public NatsBus(string url)
        : this(FromUrl(url))
    {
    }

    /// <summary>
    /// Uses these options as they are, except those for reconnecting, pings, replies and the encoding of subjects.
    /// </summary>
    public NatsBus(NatsOpts options)
    {
        ArgumentNullException.ThrowIfNull(options);

        // The client's defaults take minutes to notice a dead server, and seconds to try again.
        _options = options with
        {
            MaxReconnectRetry = -1,
            ReconnectWaitMin = TimeSpan.FromMilliseconds(50),
            ReconnectWaitMax = TimeSpan.FromMilliseconds(250),
            ReconnectJitter = TimeSpan.FromMilliseconds(20),
            PingInterval = TimeSpan.FromSeconds(1),
            SubjectEncoding = new UnreadSubjects(),

            // Otherwise the client gives up for good, and in silence, when it is refused twice.
            IgnoreAuthErrorAbort = true,

            // Otherwise the client would hide why a first connection fails, and subscribe to
            // an inbox that a server may deny.
            RetryOnInitialConnect = false,
            RequestReplyMode = NatsRequestReplyMode.SharedInbox,
        };
    }

    internal override BusConnection Connect(
        IReadOnlyList<string> subjects, MessageHandler receive, Action<string> refused, Action? tuneThread = null)
    {
        try
        {
            return new NatsLink(_options, subjects, receive, refused, tuneThread);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or NatsException)
        {
            // The client's message can hold the URL.
            throw RunErrors.BusRefused("the client does not take its options. Check the URL among them");
        }
    }

    private static NatsOpts FromUrl(string url)
    {
        ArgumentNullException.ThrowIfNull(url);
        if (!url.Split(',').All(IsServerUrl))
        {
            throw new FormatException("a URL such as nats://host:4222");
        }

        return new NatsOpts
        {
            Url = url,
            AuthOpts = new NatsAuthOpts { CredsFile = Variable("NATS_CREDS") },
            TlsOpts = new NatsTlsOpts
            {
                CaFile = Variable("NATS_CA"),
                CertFile = Variable("NATS_CERT"),
                KeyFile = Variable("NATS_KEY"),
            },
        };
    }

    private static bool IsServerUrl(string url) =>
        Uri.TryCreate(url, UriKind.Absolute, out var uri)
        && uri is { Scheme: "nats" or "tls" or "ws" or "wss", Host.Length: > 0 };

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
