using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.CompilerServices;

namespace Giotto.Lf;

/// <summary>
/// What runs the actions of LF modules.
/// The <see cref="ProcessScheduler"/> takes one way through them, and the model checker's
/// <see cref="Checking.World"/> takes all. The rules that both must follow are here and in <see cref="LfProcess"/>.
/// </summary>
internal abstract class Engine
{
    /// <summary>The fuel that an action costs apart from its loops.</summary>
    public const int ActionCost = 20;

    /// <summary>The work that the processes may do in a tick.</summary>
    public const int Budget = 250_000;

    /// <summary>For the instant of an event, so that it is served at once however busy the others are.</summary>
    public const int EventBudget = Budget / 16;

    public const int MostMemory = 256 << 20;

    // What a process takes besides its stack.
    private const int ProcessSize = 256;

    private long _memory;

    protected Engine(IEnumerable<LfDefinition> definitions)
    {
        Modules = [.. definitions.Select((definition, index) => new LinkedModule(definition, index))];
        var byName = Modules.ToDictionary(module => module.Name);
        List<LinkedCode> codes = [];
        foreach (var module in Modules)
        {
            module.Imports = [.. module.Code.Imports.Select(import =>
                byName[import.Module.Name] is var found && found.Code.Key == import.Key ? found : throw RunErrors.ImportStale(module.Name, found.Name))];
            Array.ForEach(module.Imports, import => import.Importers.Add(module));
            module.Processes = [.. module.Code.Processes.Select((process, index) => new LinkedCode(process, module, codes.Count + index))];
            codes.AddRange(module.Processes);
        }

        Codes = [.. codes];
    }

    public LinkedModule[] Modules { get; }

    public LinkedCode[] Codes { get; }

    /// <summary>The process whose code was entered last.</summary>
    public LfProcess? Current { get; protected set; }

    public bool IsChecking { get; protected init; }

    public bool PausesAtPorts { get; protected init; }

    /// <summary>
    /// Set when a shared port is read without a channel, or is given a second.
    /// Only then can it matter when exactly it is read.
    /// </summary>
    public bool MayRace { get; set; }

    /// <summary>One for each id in use, some of which may be free.</summary>
    public IEnumerable<LfProcess> Processes => Enumerable.Range(0, ProcessCount).Select(ProcessAt);

    /// <summary>The ids in use are below this.</summary>
    protected abstract int ProcessCount { get; }

    public static long Address(int process, int offset) => ((long)process << 32) | (uint)offset;

    public static Site SiteOf(LfProcess process, int site) => process.Code.Module.Code.Sites[site];

    /// <summary>A process and what it does at a site, as a line for a report.</summary>
    public static string Describe(LfProcess process, int site) =>
        $"{SiteOf(process, site).Place}: {process.Code.Process.Name}{(process.Parent == 0 ? "" : $" #{process.Id}")}: {SiteOf(process, site).Text}";

    /// <summary>A process and where it waits, as a line for a report.</summary>
    public static string DescribeWait(LfProcess process) => Describe(process, process.Site)
        + (process.State == ProcessState.Joining ? ", for the processes that it created" : "");

    /// <summary>
    /// Whether the other end of an exported port is the host's. It is taken not to be if another module uses the port.
    /// </summary>
    public static bool IsHosts((LinkedModule Module, ExportedPort Port) export) => !export.Module.Importers.Exists(importer =>
        importer.Code.Imports.Exists(import => import.Module.Name == export.Module.Name && import.Ports.Contains(export.Port.Offset)));

    /// <summary>A process that may be changed.</summary>
    public abstract LfProcess ProcessAt(int id);

    /// <summary>The bytes of a stack from an address on, to be read.</summary>
    public abstract ReadOnlySpan<byte> MemoryAt(long address);

    /// <returns>A free process, or null if there is no memory for one.</returns>
    public abstract LfProcess? Spawn();

    public abstract void Retire(LfProcess process);

    public abstract void MakeReady(LfProcess process);

    /// <summary>A channel that no port and no offer refers to.</summary>
    public abstract int NewChannel(int symbols);

    public virtual void OnNewChannel()
    {
    }

    /// <summary>Completes one of a process's offers, or makes it wait for them.</summary>
    /// <returns>Whether it goes on at once.</returns>
    public abstract bool Match(LfProcess process);

    public abstract void Read(uint address, Span<byte> value, bool isMemory);

    /// <summary>Reads an array or a record from the device's memory.</summary>
    public virtual void Read(uint address, Span<byte> value, LfShape layout) => Read(address, value, isMemory: true);

    public abstract void Write(uint address, ReadOnlySpan<byte> value, bool isMemory);

    public abstract void Print(ReadOnlySpan<byte> text);

    /// <inheritdoc cref="LfProcess.Time"/>
    public virtual int Time(int time) => time;

    /// <inheritdoc cref="LfProcess.Guess"/>
    public virtual bool Guess(bool holds) => holds;

    /// <summary>Accounts for memory. Processes and stacks are reused, and so none is given back.</summary>
    public bool Charge(long bytes)
    {
        var fits = _memory + bytes <= MostMemory;
        _memory += fits ? bytes : 0;
        return fits;
    }

    /// <summary>
    /// Lets the importers of a module start, now that its body has had the chance to give its ports their channels.
    /// </summary>
    public void Settle(LfProcess body)
    {
        body.IsStarting = false;
        foreach (var importer in Modules[body.Id].Importers)
        {
            if (Array.TrueForAll(importer.Imports, import => !ProcessAt(import.Index).IsStarting))
            {
                MakeReady(ProcessAt(importer.Index));
            }
        }
    }

    /// <summary>Each process that waits at a place where it may not rest for ever.</summary>
    public IEnumerable<LfProcess> Restless() => Processes
        .Where(process => process.Host is null && (process.State == ProcessState.Waiting || process is { State: ProcessState.Joining, Base: > LfProcess.Root }))
        .Where(process => !SiteOf(process, process.Site).IsIdle);

    protected int ChannelOf(LinkedModule module, ExportedPort port) =>
        MemoryMarshal.Read<int>(MemoryAt(Address(module.Index, LfProcess.Root + port.Offset)));

    protected LfProcess? CreateProcess(int id) => Charge(ProcessSize) ? new LfProcess(this, id) : null;

    /// <summary>Gives each module its body.</summary>
    protected void StartModules()
    {
        foreach (var module in Modules)
        {
            var body = Current = Spawn()!;
            body.Code = module.Processes[0];
            body.Start(body.Code, 0, 0);
            body.IsStarting = true;
            body.State = ProcessState.Importing;
        }

        foreach (var module in Modules.Where(module => module.Imports.Length == 0))
        {
            MakeReady(ProcessAt(module.Index));
        }
    }

    /// <summary>Runs actions until the process waits or has used up its fuel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Run(LfProcess process, int fuel)
    {
        Current = process;
        process.Fuel = fuel;
        do
        {
            process.Code.Run(process);
        }
        while ((process.Fuel -= ActionCost) > 0 && process.State == ProcessState.Ready);
    }

    /// <summary>Copies a message to a receiver's frame.</summary>
    /// <returns>False if the condition of its guard refuses it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected bool Deliver(ReadOnlySpan<byte> message, LfProcess receiver, in Offer offer)
    {
        if (message.Length == sizeof(int))
        {
            receiver.At<int>(offer.Offset) = MemoryMarshal.Read<int>(message);
        }
        else if (message.Length > 0)
        {
            message.CopyTo(receiver.Stack.AsSpan(offer.Offset));
        }

        return !offer.Examines || Accepts(receiver, offer.Site);
    }

    /// <summary>Marks every channel that a port or an offer refers to.</summary>
    protected void MarkChannels(Span<bool> marks)
    {
        for (var id = 0; id < ProcessCount; id++)
        {
            var process = ProcessAt(id);
            for (var index = 0; index < process.OfferCount && process.State != ProcessState.Free; index++)
            {
                marks[process.Waiters[index].Offer.Channel] = true;
            }

            for (var frame = process.State == ProcessState.Free || process.Host is not null
                ? 0
                : process.Base; frame > 0; frame = process.HeaderAt(frame).Caller)
            {
                var code = Codes[process.HeaderAt(frame).Code].Process;
                Mark(marks, process.Stack.AsSpan(frame, code.PortArguments * LfFacts.PortSize));
                Mark(marks, process.Stack.AsSpan(frame + code.LocalsOffset, code.PortLocals * LfFacts.PortSize));
            }
        }
    }

    // A guard that is switched off holds -1.
    private static void Mark(Span<bool> marks, ReadOnlySpan<byte> ports)
    {
        foreach (var channel in MemoryMarshal.Cast<byte, int>(ports))
        {
            marks[Math.Max(0, channel)] = true;
        }
    }

    private bool Accepts(LfProcess receiver, int site)
    {
        var before = Current;
        Current = receiver;
        var accepts = receiver.Code.Process.Accepts!(receiver, site);
        Current = before;
        return accepts;
    }
}
