using Giotto.App;
using Giotto.CompilerServices;
using Giotto.Isolation;
using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.Runtime.Tests.Isolation;

/// <summary>The mirror of some modules, and a small region for them that both sides see within this process.</summary>
internal sealed class Mirrored : IDisposable
{
    private readonly Mirror _mirror;

    public Mirrored(params ModuleDefinition[] modules)
    {
        _mirror = new Mirror(ModuleSet.Close(modules), new MachineOptions(), Mailbox, _ => { });
        var layout = new RegionLayout(Feeds: 2048, Events: 2048, Snapshots: 4096, Figures: 1024, Rows: 4096, Measurements: 512);
        Parent = new RunRegion(File, layout);
        Child = new RunRegion(File, layout);
    }

    public SharedFile File { get; } = SharedFile.Create();

    public Mailbox Mailbox { get; } = new();

    public RunRegion Parent { get; }

    public RunRegion Child { get; }

    public Mirror Mirror => _mirror;

    public Machine Machine => _mirror.Machine;

    public Catalog Catalog => _mirror.Catalog;

    public Port Value<T>(string input, T value)
    {
        var port = Catalog.InputsOf(Machine)[input].Copy();
        port.Set(in value);
        return port;
    }

    public void Dispose() => File.Dispose();
}
