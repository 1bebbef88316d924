using Giotto.ECode;

namespace Giotto.Easm;

/// <summary>The numbers are those of the file format.</summary>
internal enum EMemory : byte
{
    Environment,
    Internal,
    Output,
}

/// <summary>A port. Machines that give one the same full name share it.</summary>
/// <param name="Name">As written: with a dot it is the full name, and without it belongs to its machine.</param>
/// <param name="Memory">Which of the machine's three memories it is in.</param>
/// <param name="Type">Null for a signal.</param>
internal sealed record EPort(string Name, EMemory Memory, PortType? Type)
{
    public ConstValue? Initial { get; init; }

    /// <summary>The getter of an environment port or the setter of an output port, or nothing.</summary>
    public string Uses { get; init; } = "";

    public bool IsSignal => Type is null;

    /// <summary>What a function that reads it gets. Of a signal, that is its count.</summary>
    public PortType ValueType => Type ?? new PortType(ValueKind.Long);

    /// <summary>With its article, as in "an internal signal".</summary>
    public string Description => $"an {Memory.ToString().ToLowerInvariant()} {(IsSignal ? "signal" : "port")}";
}

/// <summary>The numbers are those of the file format.</summary>
internal enum EFunctionKind : byte
{
    /// <summary>A C# method.</summary>
    Function,

    /// <summary>A C# method that returns a truth value.</summary>
    Predicate,

    /// <summary>Gives each port that it writes the value of one that it reads.</summary>
    Copy,

    /// <summary>A predicate that is the value of the boolean port that it reads.</summary>
    Test,

    /// <summary>The same for an undeclared predicate, whose port is of the environment.</summary>
    Sensor,
}

/// <summary>A function or a predicate. <paramref name="Wcet"/> is in microseconds, or -1.</summary>
internal sealed record EFunction(string Name, EFunctionKind Kind, IReadOnlyList<int> Reads, IReadOnlyList<int> Writes, int Wcet = EModule.None)
{
    public bool IsPredicate => Kind is not (EFunctionKind.Function or EFunctionKind.Copy);

    public bool IsExternal => Kind is EFunctionKind.Function or EFunctionKind.Predicate;

    /// <summary>The ports that its method takes: those that it only reads, then those that it writes.</summary>
    public IEnumerable<int> Parameters => Reads.Except(Writes).Concat(Writes);
}

internal sealed record ELabel(string Name, int Address);

/// <summary>One machine of the E machine report: a program and its three memories.</summary>
internal sealed record EModule(
    string Name,
    string FileName,
    IReadOnlyList<EPort> Ports,
    IReadOnlyList<EFunction> Functions,
    IReadOnlyList<ELabel> Labels,
    IReadOnlyList<EInstruction> Code)
{
    public const int None = -1;

    /// <summary>The id of <c>clk</c>.</summary>
    public const int Clock = 0;

    /// <summary>The microseconds between two occurrences of <c>clk</c>.</summary>
    public const int Tick = 1_000;

    /// <summary>The instructions that one trigger may run.</summary>
    public const int StepLimit = 100_000;

    public const int StackLimit = 1_024;

    public static EPort ClockPort { get; } = new("clk", EMemory.Environment, null);

    public IEnumerable<int> ScheduledFunctions => Code.Where(item => item.Opcode.IsScheduled()).Select(item => item.Arg2).Distinct();

    public string FullName(int port) => port == Clock || Ports[port].Name.Contains('.') ? Ports[port].Name : $"{Name}.{Ports[port].Name}";

    /// <summary>The id of an environment signal's event. Those of the scheduled functions' completions follow.</summary>
    public int EventOf(int port) => Ports.Take(port).Skip(1).Count(item => item is { IsSignal: true, Memory: EMemory.Environment });

    /// <summary>The last label at or before an address.</summary>
    public string LabelAt(int address) => Labels.LastOrDefault(label => label.Address <= address)?.Name ?? "the start";
}
