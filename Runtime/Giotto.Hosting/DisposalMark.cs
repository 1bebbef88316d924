using Microsoft.Extensions.DependencyInjection;

namespace Giotto.Hosting;

/// <summary>
/// A container disposes what it constructed in reverse order. A mark tells when that has got to a certain place.
/// </summary>
internal sealed class DisposalMark : IDisposable
{
    private Action? _reached;

    /// <summary>Calls back before the container disposes any of the singletons that it has constructed so far.</summary>
    public static void Set(IServiceProvider root, Action reached) =>
        root.GetRequiredService<DisposalMark>()._reached = reached;

    public void Dispose() => _reached?.Invoke();
}
