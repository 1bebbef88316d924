using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using NATS.Client.Core;

namespace Giotto.Nats;

/// <summary>
/// Sorts what the client and the server report. The words are our own, since theirs can hold the URL or a key.
/// </summary>
internal static class NatsProblems
{
    /// <summary>The cause of a failure to connect, or null if the error tells none.</summary>
    /// <param name="error">What the client threw or logged.</param>
    /// <param name="server">What the server last said of itself.</param>
    /// <param name="tls">The client's settings.</param>
    public static BusProblem? Of(Exception error, INatsServerInfo? server, NatsTlsOpts tls)
    {
        List<Exception> chain = [];
        for (var cause = error; cause is not null; cause = cause.InnerException)
        {
            chain.Add(cause);
        }

        BusProblem? Find(Func<Exception, BusProblem?> sort) =>
            chain.Select(sort).FirstOrDefault(problem => problem is not null);
        return Find(OfAFile)
            ?? Find(OfTheClient)
            ?? Find(OfTheServer)
            ?? Find(cause => OfTls(cause, server, tls))
            ?? Find(OfTheNetwork);
    }

    /// <summary>
    /// Why an error that the server sent ends the run, or null if it passes or only closes the connection.
    /// </summary>
    public static string? Of(NatsServerErrorEventArgs error)
    {
        if (error.Kind == NatsServerErrorKind.MaximumSubscriptionsExceeded)
        {
            return "the server allows too few subscriptions. Raise its max_subscriptions";
        }

        // It reads: Permissions Violation for Publish to "subject".
        if (error.Kind == NatsServerErrorKind.PermissionsViolation
            && error.Error.Split('"') is [var action, var subject, ..])
        {
            var verb = action.Contains("Publish", StringComparison.Ordinal) ? "publish on" : "subscribe to";
            var system = string.Join('.', subject.Split('.').Take(2));
            return $"the server does not let this user {verb} '{subject}'. Allow it '{system}.>'";
        }

        return null;
    }

    private static BusProblem? OfAFile(Exception error) =>
        error is FileNotFoundException or DirectoryNotFoundException or UnauthorizedAccessException
            ? Refusal("a file of credentials or certificates cannot be read. Check NATS_CREDS, NATS_CA, NATS_CERT and NATS_KEY")
            : null;

    // The client has no types for these, so its messages must tell them apart.
    private static BusProblem? OfTheClient(Exception error) => error switch
    {
        _ when error.Source == "NATS.NKeys" || Says(error, "Error loading cred", "Failed to load credentials", "NKEY file") =>
            Refusal("the credentials are malformed. NATS_CREDS needs a file with a user's JWT and seed"),
        _ when Says(error, "does not support TLS", "plaintext websocket") =>
            Refusal("the server does not offer TLS. Turn it on there, or use nats:// and no certificates"),
        _ when Says(error, "requires TLS but") => Refusal("the server demands TLS, which the client's options turn off"),
        _ when Says(error, "NatsTlsOpts.", "TlsMode") =>
            Refusal("the TLS settings do not fit together. NATS_CERT and NATS_KEY must both be set, or neither"),
        _ => null,
    };

    private static BusProblem? OfTheServer(Exception error) => error switch
    {
        NatsServerException { IsAuthError: true } => Refusal("the server did not accept the credentials"),
        NatsServerException when Says(error, "Connections Exceeded") =>
            Delay("the server has all the connections that it allows"),
        NatsServerException => Delay("the server answers with an error. Its log has the reason"),
        _ => null,
    };

    private static BusProblem? OfTls(Exception error, INatsServerInfo? server, NatsTlsOpts tls)
    {
        // The handshake may seem to succeed, and the server then hangs up. Only its greeting tells why.
        var isRejected =
            server is { TlsVerify: true } && error is AuthenticationException or IOException or TimeoutException;
        var hasCertificate = tls is not { CertFile: null, CertBundleFile: null, ConfigureClientAuthentication: null };
        return error switch
        {
            AuthenticationException when Says(error, "remote certificate") => Refusal(
                "the TLS handshake failed, since the server's certificate is not trusted or not for this host. Check NATS_CA"),
            _ when isRejected && !hasCertificate =>
                Refusal("the server demands a client certificate. Set NATS_CERT and NATS_KEY"),
            _ when isRejected => Refusal("the server did not accept the client certificate. Check NATS_CERT"),
            AuthenticationException => Refusal("the TLS handshake failed. Check the certificates, NATS_CA among them"),
            CryptographicException or ArgumentException { Source: "System.Security.Cryptography" } =>
                Refusal("a certificate or a key is malformed, or they do not match. Check NATS_CA, NATS_CERT and NATS_KEY"),
            _ => null,
        };
    }

    private static BusProblem? OfTheNetwork(Exception error) => error switch
    {
        SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } =>
            Delay("the name of the server's host is not known"),
        SocketException { SocketErrorCode: SocketError.ConnectionRefused } => Delay("no server answers at its address"),
        SocketException { SocketErrorCode: not (SocketError.ConnectionReset or SocketError.OperationAborted) } =>
            Delay("the server's host cannot be reached"),
        TimeoutException => Delay("what listens at its address does not answer as a NATS server, or expects TLS first"),
        _ => null,
    };

    private static bool Says(Exception error, params string[] anyOf) =>
        anyOf.Any(words => error.Message.Contains(words, StringComparison.OrdinalIgnoreCase));

    private static BusProblem Refusal(string reason) => new(reason, IsRefusal: true);

    private static BusProblem Delay(string reason) => new(reason, IsRefusal: false);
}
