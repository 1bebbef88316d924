using Giotto.Compiler.Analysis.Scheduling;
using Giotto.Nodes;

namespace Giotto.Compiler.Analysis;

/// <summary>What a request says about the machines that will run a program.</summary>
internal sealed class Platform(AnalysisRequest request)
{
    public int Cores { get; } = request.ParseCores();

    public Policy Policy { get; } = request.ParseScheduling();

    public MachineCost Cost { get; } = request.ParseCost();

    private long Delay { get; } = request.ParseDelay();

    private Placement? Placement { get; } = request.ReadPlacement();

    /// <summary>Gives each instance its node, and checks the placement against all that exists.</summary>
    public void Place(TimingModel model, IEnumerable<(string Name, bool IsLibrary)> others)
    {
        foreach (var module in model.Modules.Where(module => module.Origin.Parent is not null))
        {
            Placement?.PlaceInstance(module.Name, module.Origin.Parent!.Name);
        }

        Placement?.Check([
            .. model.Modules.Select(module => (module.Name, module.Code.IsLibrary)),
            .. model.Templates.Select(name => (name, true)),
            .. others]);
    }

    /// <summary>Empty if there is no placement.</summary>
    public string NodeOf(string module) => Placement is not null && Placement.Modules.TryGetValue(module, out var place)
        ? Placement.Nodes[place.Node]
        : "";

    /// <summary>The time that a task's result needs to reach all its readers.</summary>
    public long DelayOf(TimedTask task) => RemoteReadersOf(task).Any() ? Delay : 0;

    /// <summary>For each node, its waits for the background tasks of others.</summary>
    public Dictionary<string, Holdup> Waits(TimingModel model) => model.Tasks.Values
        .SelectMany(task => task.Slots.Where(slot => slot.IsBackground))
        .SelectMany(slot => RemoteReadersOf(slot.Task).Distinct(), (slot, node) => (Slot: slot, Node: node))
        .GroupBy(item => item.Node, item => item.Slot)
        .ToDictionary(slots => slots.Key, slots => Holdup.OfWaits([.. slots], Delay));

    private IEnumerable<string> RemoteReadersOf(TimedTask task) =>
        task.Clients.Select(client => NodeOf(client.Name)).Where(node => node != NodeOf(task.Module.Name));
}
