using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Giotto.Cli.Monitor;

/// <summary>
/// Decides who may use the server. Other users of this computer can reach loopback, and so can any site in the user's
/// browser. The token keeps out the first, and the checks of Host and Origin the second, even if it learns the token.
/// </summary>
internal sealed class Admission
{
    /// <summary>The first part of every path.</summary>
    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <returns>The path after the token and its slash, or null if the request is refused.</returns>
    public string? Admit(HttpRequest request) =>
        IsForLoopback(request) && IsFromOwnPage(request)
        && request.Path.Value?.Split('/', 3) is ["", var token, var rest]
        && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(Token))
            ? rest
            : null;

    // Any port will do, since a tunnel may begin at another.
    private static bool IsForLoopback(HttpRequest request) => request.Host.Host is "127.0.0.1" or "localhost" or "[::1]";

    // A browser sends no origin when it opens an address, and always sends one with a POST.
    private static bool IsFromOwnPage(HttpRequest request) => request.Headers.Origin.Count == 0
        ? HttpMethods.IsGet(request.Method)
        : request.Headers.Origin == $"http://{request.Host.Value}";
}
