using Microsoft.Extensions.Configuration;

namespace Giotto.Hosting;

/// <summary>The options that the configuration section <c>Giotto</c> can set.</summary>
internal static class MachineSettings
{
    private const int HighestPriority = 99;

    public static void Apply(MachineOptions options, IConfiguration configuration)
    {
        var settings = new SettingSection(configuration.GetSection("Giotto"), options.Warnings);
        options.BindParameters(settings.Section("Parameters"));
        options.Duration = settings.Time("Duration") ?? options.Duration;
        options.TraceFile = settings.Text("TraceFile") ?? options.TraceFile;
        options.TracePolicy = settings.Choice<TracePolicy>("TracePolicy") ?? options.TracePolicy;
        options.TracePartSize = settings.Size("TracePartSize") ?? options.TracePartSize;
        options.TracePartsKept = settings.Number("TracePartsKept", int.MaxValue) ?? options.TracePartsKept;
        options.InputsFile = settings.Text("InputsFile") ?? options.InputsFile;
        options.OverrunPolicy = settings.Choice<OverrunPolicy>("OverrunPolicy") ?? options.OverrunPolicy;
        options.MaxStall = settings.Time("MaxStall") ?? options.MaxStall;
        options.PausePolicy = settings.Choice<PausePolicy>("PausePolicy") ?? options.PausePolicy;
        options.DisposeTimeout = settings.Time("DisposeTimeout") ?? options.DisposeTimeout;
        options.Scheduling = settings.Choice<SchedulingPolicy>("Scheduling") ?? options.Scheduling;
        options.MaxSpin = settings.Time("MaxSpin") ?? options.MaxSpin;
        options.Priority = settings.Number("Priority", HighestPriority) ?? options.Priority;
        options.LockMemory = settings.Truth("LockMemory") ?? options.LockMemory;
        options.Isolated = settings.Truth("Isolated") ?? options.Isolated;
        options.Monitor = settings.Text("Monitor") is { Length: > 0 } monitor ? monitor : options.Monitor;
        options.MonitorCanSet = settings.Truth("MonitorCanSet") ?? options.MonitorCanSet;
        if (settings.Processors("Processors") is { } processors)
        {
            options.Processors.Clear();
            processors.ForEach(options.Processors.Add);
        }

        if (settings.Words("TraceOnly") is { } patterns)
        {
            options.TraceOnly.Clear();
            patterns.ForEach(options.TraceOnly.Add);
        }

        Apply(options.Node, new SettingSection(settings.Section("Node"), options.Warnings));
        settings.RefuseOtherKeys();
    }

    private static void Apply(NodeOptions node, SettingSection settings)
    {
        node.PlacementFile = settings.Text("PlacementFile") ?? node.PlacementFile;
        node.Name = settings.Text("Name") ?? node.Name;
        node.System = settings.Text("System") ?? node.System;
        node.LatePolicy = settings.Choice<LatePolicy>("LatePolicy") ?? node.LatePolicy;
        node.PeerTimeout = settings.Time("PeerTimeout") ?? node.PeerTimeout;
        settings.RefuseOtherKeys();
    }
}
