using Giotto.App;
using Microsoft.Extensions.DependencyInjection;

namespace Giotto.Hosting;

/// <summary>The one scope of a run. It is handed over to the run, since the modules' classes may live in it.</summary>
internal sealed class ScopedServices(AsyncServiceScope scope, EMachine machine) : IAsyncDisposable
{
    public IServiceProvider Provider => scope.ServiceProvider;

    // A scope is disposed as a whole, so one class in it whose code still runs keeps all of it.
    public ValueTask DisposeAsync() => IsInUse((ProgramRun)machine.Run!) ? ValueTask.CompletedTask : scope.DisposeAsync();

    private static bool IsInUse(ProgramRun run)
    {
        var isConstructing = run is { Loop: null, LeftCodeRunning: true };
        var fromContainer = run.Machine.Components
            .Where(component => !component.OwnsFunctions)
            .Select(component => component.Functions)
            .OfType<object>()
            .Except(run.Options.Instances, ReferenceEqualityComparer.Instance);
        return isConstructing || fromContainer.Any(item => run.IsStuck(item!));
    }
}
