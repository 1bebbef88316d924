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

    /// <summary>Uses these options as they are, except those for reconnecting, pings and subscription backlogs.</summary>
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
            SubPendingChannelCapacity = 4_096,
        };
    }

    internal override BusConnection Connect(IReadOnlyList<string> subjects, Action<byte[]> receive, Action<string> refused) =>
        new NatsLink(new NatsConnection(_options), subjects, receive, refused);

    private static NatsOpts FromUrl(string url)
    {
        ArgumentNullException.ThrowIfNull(url);
        static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

        return url.Split(',')
            .All(one => Uri.TryCreate(one, UriKind.Absolute, out var uri) && uri.Scheme is "nats" or "tls" or "ws" or "wss" && uri.Host.Length > 0)
            ? new NatsOpts
            {
                Url = url,
                AuthOpts = new NatsAuthOpts { CredsFile = Variable("NATS_CREDS") },
                TlsOpts = new NatsTlsOpts { CaFile = Variable("NATS_CA"), CertFile = Variable("NATS_CERT"), KeyFile = Variable("NATS_KEY") },
            }
            : throw new FormatException("a URL such as nats://host:4222");
    }
}
