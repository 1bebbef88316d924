using Microsoft.Extensions.Configuration;

namespace Giotto.Hosting;

/// <summary>
/// The options that the configuration section <c>Giotto</c> can set. The binder leaves those that are sections unread.
/// </summary>
internal sealed class MachineSettings
{
    public IConfigurationSection? Duration { get; set; }

    public string? TraceFile { get; set; }

    public TracePolicy? TracePolicy { get; set; }

    public IConfigurationSection? TracePartSize { get; set; }

    public int? TracePartsKept { get; set; }

    public string? InputsFile { get; set; }

    public OverrunPolicy? OverrunPolicy { get; set; }

    public IConfigurationSection? MaxStall { get; set; }

    public IConfigurationSection? PausePolicy { get; set; }

    public IConfigurationSection? DisposeTimeout { get; set; }

    public SchedulingPolicy? Scheduling { get; set; }

    public IConfigurationSection? MaxSpin { get; set; }

    public int? Priority { get; set; }

    public IConfigurationSection? Processors { get; set; }

    public bool? LockMemory { get; set; }

    public bool? Isolated { get; set; }

    public NodeSettings Node { get; set; } = new();

    public IConfigurationSection? Parameters { get; set; }

    public static void Apply(MachineOptions options, IConfiguration configuration)
    {
        var settings = configuration.GetSection("Giotto").Get<MachineSettings>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new();
        var text = new SettingText(options.Warnings);
        options.BindParameters(configuration.GetSection($"Giotto:{nameof(Parameters)}"));
        options.Duration = text.Time(settings.Duration) ?? options.Duration;
        options.TraceFile = settings.TraceFile ?? options.TraceFile;
        options.TracePolicy = settings.TracePolicy ?? options.TracePolicy;
        options.TracePartSize = SettingText.Size(settings.TracePartSize) ?? options.TracePartSize;
        options.TracePartsKept = settings.TracePartsKept ?? options.TracePartsKept;
        options.InputsFile = settings.InputsFile ?? options.InputsFile;
        options.OverrunPolicy = settings.OverrunPolicy ?? options.OverrunPolicy;
        options.MaxStall = text.Time(settings.MaxStall) ?? options.MaxStall;
        options.PausePolicy = SettingText.Pause(settings.PausePolicy) ?? options.PausePolicy;
        options.DisposeTimeout = text.Time(settings.DisposeTimeout) ?? options.DisposeTimeout;
        options.Scheduling = settings.Scheduling ?? options.Scheduling;
        options.MaxSpin = text.Time(settings.MaxSpin) ?? options.MaxSpin;
        options.Priority = settings.Priority ?? options.Priority;
        options.LockMemory = settings.LockMemory ?? options.LockMemory;
        options.Isolated = settings.Isolated ?? options.Isolated;
        options.Node.PlacementFile = settings.Node.PlacementFile ?? options.Node.PlacementFile;
        options.Node.Name = settings.Node.Name ?? options.Node.Name;
        options.Node.System = settings.Node.System ?? options.Node.System;
        options.Node.LatePolicy = settings.Node.LatePolicy ?? options.Node.LatePolicy;
        options.Node.PeerTimeout = text.Time(settings.Node.PeerTimeout) ?? options.Node.PeerTimeout;
        if (SettingText.Processors(settings.Processors) is { } processors)
        {
            options.Processors.Clear();
            processors.ForEach(options.Processors.Add);
        }
    }
}

internal sealed class NodeSettings
{
    public string? PlacementFile { get; set; }

    public string? Name { get; set; }

    public string? System { get; set; }

    public LatePolicy? LatePolicy { get; set; }

    public IConfigurationSection? PeerTimeout { get; set; }
}
