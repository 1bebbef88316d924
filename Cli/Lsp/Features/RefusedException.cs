namespace Giotto.Cli.Lsp.Features;

/// <summary>A request that cannot be carried out. The editor shows the message to its user.</summary>
internal sealed class RefusedException(string message) : Exception(message);
