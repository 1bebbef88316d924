using Microsoft.Extensions.Configuration;

namespace Giotto.Hosting;

/// <summary>The options that the configuration section <c>Giotto</c> can set.</summary>
internal sealed class MachineSettings
{
    public TimeSpan? Duration { get; set; }

    public string? TraceFile { get; set; }

    public TracePolicy? TracePolicy { get; set; }

    public long? TracePartSize { get; set; }

    public int? TracePartsKept { get; set; }

    public string? InputsFile { get; set; }

    public OverrunPolicy? OverrunPolicy { get; set; }

    public TimeSpan? MaxStall { get; set; }

    public PausePolicy? PausePolicy { get; set; }

    public TimeSpan? DisposeTimeout { get; set; }

    public SchedulingPolicy? Scheduling { get; set; }

    public TimeSpan? MaxSpin { get; set; }

    public int? Priority { get; set; }

    public int[]? Processors { get; set; }

    public bool? LockMemory { get; set; }

    public NodeSettings Node { get; set; } = new();

    /// <summary>Only makes the key known. <see cref="ConfiguredParameters"/> reads what is below it.</summary>
    public IConfigurationSection? Parameters { get; set; }

    public static void Apply(MachineOptions options, IConfiguration configuration)
    {
        var settings = configuration.GetSection("Giotto").Get<MachineSettings>(binder => binder.ErrorOnUnknownConfiguration = true) ?? new();
        options.BindParameters(configuration.GetSection($"Giotto:{nameof(Parameters)}"));
        options.Duration = settings.Duration ?? options.Duration;
        options.TraceFile = settings.TraceFile ?? options.TraceFile;
        options.TracePolicy = settings.TracePolicy ?? options.TracePolicy;
        options.TracePartSize = settings.TracePartSize ?? options.TracePartSize;
        options.TracePartsKept = settings.TracePartsKept ?? options.TracePartsKept;
        options.InputsFile = settings.InputsFile ?? options.InputsFile;
        options.OverrunPolicy = settings.OverrunPolicy ?? options.OverrunPolicy;
        options.MaxStall = settings.MaxStall ?? options.MaxStall;
        options.PausePolicy = settings.PausePolicy ?? options.PausePolicy;
        options.DisposeTimeout = settings.DisposeTimeout ?? options.DisposeTimeout;
        options.Scheduling = settings.Scheduling ?? options.Scheduling;
        options.MaxSpin = settings.MaxSpin ?? options.MaxSpin;
        options.Priority = settings.Priority ?? options.Priority;
        options.LockMemory = settings.LockMemory ?? options.LockMemory;
        options.Node.PlacementFile = settings.Node.PlacementFile ?? options.Node.PlacementFile;
        options.Node.Name = settings.Node.Name ?? options.Node.Name;
        options.Node.System = settings.Node.System ?? options.Node.System;
        options.Node.LatePolicy = settings.Node.LatePolicy ?? options.Node.LatePolicy;
        options.Node.PeerTimeout = settings.Node.PeerTimeout ?? options.Node.PeerTimeout;
        if (settings.Processors is { } processors)
        {
            options.Processors.Clear();
            Array.ForEach(processors, options.Processors.Add);
        }
    }
}

internal sealed class NodeSettings
{
    public string? PlacementFile { get; set; }

    public string? Name { get; set; }

    public string? System { get; set; }

    public LatePolicy? LatePolicy { get; set; }

    public TimeSpan? PeerTimeout { get; set; }
}
