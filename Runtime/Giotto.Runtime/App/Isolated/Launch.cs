using Giotto.Isolation;
using Giotto.Kernel;

namespace Giotto.App;

/// <summary>All that a child process needs to know of its run.</summary>
/// <param name="options">To write, the app's. To read, new ones.</param>
internal sealed class Launch(MachineOptions options)
{
    /// <summary>Changes whenever a message or a record does, since the program may be replaced while it runs.</summary>
    private const int Version = 2;

    public MachineOptions Options { get; } = options;

    public RunKind Kind { get; set; }

    /// <summary>Whether the child only sets the safe values, in place of one that has died.</summary>
    public bool IsRescue { get; set; }

    /// <summary>Whether the app can feed the machine and raise its events.</summary>
    public bool IsOpen { get; set; }

    public List<string> Modules { get; set; } = [];

    public List<ParameterSetting> Parameters { get; set; } = [];

    public List<MethodName> SetupMethods { get; set; } = [];

    public MethodName? HostSide { get; set; }

    public byte[] Greeting { get; set; } = [];

    public RegionLayout Layout { get; set; } = new(0, 0, 0, 0, 0, 0);

    /// <summary>Empty unless the app has a mirror of the machine.</summary>
    public Catalog Catalog { get; set; } = new();

    public bool HasListeners { get; set; }

    public bool HasOverrunHandler { get; set; }

    public bool HasMissHandler { get; set; }

    /// <exception cref="GiottoException">The message is of another version.</exception>
    public void Transfer(Message message)
    {
        if (message.Number(Version) != Version)
        {
            throw IsolationErrors.ProgramChanged();
        }

        Kind = (RunKind)message.Number((int)Kind);
        IsRescue = message.Flag(IsRescue);
        IsOpen = message.Flag(IsOpen);
        Modules = message.Texts(Modules);
        Parameters = message.List(Parameters, setting => Transfer(setting, message));
        SetupMethods = message.List(SetupMethods, method => MethodName.Transfer(method, message));
        HostSide = message.Flag(HostSide is not null) ? MethodName.Transfer(HostSide, message) : null;
        Greeting = message.Bytes(Greeting);
        Layout = RegionLayout.Transfer(Layout, message);
        Catalog.Transfer(message);
        HasListeners = message.Flag(HasListeners);
        HasOverrunHandler = message.Flag(HasOverrunHandler);
        HasMissHandler = message.Flag(HasMissHandler);
        TransferFiles(message);
        TransferTiming(message);
        TransferNode(message);
    }

    private static ParameterSetting Transfer(ParameterSetting? setting, Message message) => new(
        message.Text(setting?.Name ?? ""),
        message.Text(setting?.Text ?? ""),
        (SettingOrigin)message.Number((int)(setting?.Origin ?? 0)),
        message.OptionalText(setting?.Place));

    private void TransferFiles(Message message)
    {
        Options.TraceFile = message.OptionalText(Options.TraceFile);
        Options.TracePolicy = (TracePolicy)message.Number((int)Options.TracePolicy);
        Options.TracePartSize = message.Number(Options.TracePartSize);
        Options.TracePartsKept = (int?)message.Number(Options.TracePartsKept);
        Options.InputsFile = message.OptionalText(Options.InputsFile);
        Options.Monitor = message.OptionalText(Options.Monitor);
        Options.MonitorCanSet = message.Flag(Options.MonitorCanSet);
        var patterns = message.Texts([.. Options.TraceOnly]);
        if (message.IsReading)
        {
            patterns.ForEach(Options.TraceOnly.Add);
        }
    }

    private void TransferTiming(Message message)
    {
        Options.Duration = message.Time(Options.Duration);
        Options.OverrunPolicy = (OverrunPolicy)message.Number((int)Options.OverrunPolicy);
        Options.MaxStall = message.Time(Options.MaxStall);
        Options.PausePolicy = (PausePolicy?)message.Number((long?)Options.PausePolicy);
        Options.EndsOnSignals = message.Flag(Options.EndsOnSignals);
        Options.DisposeTimeout = message.Time(Options.DisposeTimeout);
        Options.Scheduling = (SchedulingPolicy)message.Number((int)Options.Scheduling);
        Options.MaxSpin = message.Time(Options.MaxSpin);
        Options.Priority = message.Number(Options.Priority);
        Options.LockMemory = message.Flag(Options.LockMemory);
        Options.CompletionSeed = (int?)message.Number(Options.CompletionSeed);
        Options.LateShare = BitConverter.Int64BitsToDouble(message.Number(BitConverter.DoubleToInt64Bits(Options.LateShare)));
        var processors = message.Number(Options.Processors.Count);
        for (var index = 0; index < processors; index++)
        {
            if (message.IsReading)
            {
                Options.Processors.Add(message.Number(0));
            }
            else
            {
                message.Number(Options.Processors[index]);
            }
        }
    }

    private void TransferNode(Message message)
    {
        var node = Options.Node;
        node.PlacementFile = message.OptionalText(node.PlacementFile);
        node.Name = message.OptionalText(node.Name);
        node.System = message.OptionalText(node.System);
        node.LatePolicy = (LatePolicy)message.Number((int)node.LatePolicy);
        node.PeerTimeout = message.Time(node.PeerTimeout);
        Options.BusUrl = message.OptionalText(Options.BusUrl);
    }
}
