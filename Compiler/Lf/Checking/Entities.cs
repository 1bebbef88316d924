using Giotto.Compiler.Lf.Clock;
using Giotto.Compiler.Source;

namespace Giotto.Compiler.Lf.Checking;

/// <summary>What a name can stand for.</summary>
internal abstract class Entity(string name, string description)
{
    public string Name { get; } = name;

    /// <summary>With its article, as in "a constant".</summary>
    public string Description { get; } = description;

    public TextSpan Span { get; init; }

    public bool IsExported { get; init; }
}

internal sealed class NamedValue(string name, Expression value) : Entity(name, value.Type.IsPort ? "a port" : "a constant")
{
    public Expression Value { get; } = value;
}

internal sealed class NamedType(string name, LfType type) : Entity(name, "a type")
{
    public LfType Type { get; } = type;
}

internal sealed class Intrinsic(string name) : Entity(name, "a process");

/// <summary>A variable, a port or a parameter.</summary>
internal sealed class Variable(string name, LfType type, Process owner) : Entity(name, type.IsPort ? "a port" : "a variable")
{
    public LfType Type { get; } = type;

    public Process Owner { get; } = owner;

    public bool IsReference { get; init; }

    /// <summary>Where it is in the device's memory, if it has <c>AT</c>.</summary>
    public long? Address { get; init; }

    /// <summary>For a port: whether a process other than its owner can reach it, so that a NEW may race with a use.</summary>
    public bool IsShared { get; set; }

    /// <summary>Where it is in its owner's frame. A reference is an offset in the stack, or for a port an address in any.</summary>
    public int Offset { get; set; }

    public long Size => !IsReference ? Type.Size : Type.IsPort ? sizeof(long) : sizeof(int);

    public bool HoldsPorts => Type.IsPort && !IsReference;
}

/// <summary>A process, or the body of a module, which has no parent.</summary>
internal sealed class Process(string name, LfModule module, Process? parent) : Entity(name, "a process")
{
    public LfModule Module { get; } = module;

    public Process? Parent { get; } = parent;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>Its name after those of the processes around it.</summary>
    public string Path => Depth <= 1 ? Name : $"{Parent!.Path}.{Name}";

    public int Id { get; set; }

    public List<Variable> Parameters { get; } = [];

    /// <summary>A hidden reference parameter, through which it returns its result.</summary>
    public Variable? Result { get; set; }

    public List<Variable> Locals { get; } = [];

    public IReadOnlyList<Command> Body { get; set; } = [];

    /// <summary>Its last END, at which it waits for the processes that it created.</summary>
    public required Site End { get; init; }

    /// <summary>The outermost variable outside itself that it or one of its callees uses.</summary>
    public Variable? Reaches { get; set; }

    /// <summary>What it or one of its callees does besides computing its result, if anything.</summary>
    public string? Effect { get; set; }

    /// <summary>The parameters in the order of the frame: ports first.</summary>
    public IEnumerable<Variable> Arguments => Parameters.Concat(Result is null ? [] : [Result]).OrderBy(item => !item.HoldsPorts);

    /// <summary>The locals that the frame holds, in their order: ports first, and of those the exported ones.</summary>
    public IEnumerable<Variable> Stored => Locals.Where(item => item.Address is null).OrderBy(item => !item.HoldsPorts).ThenBy(item => !item.IsExported);
}

/// <summary>A checked module, or one of the two that are built in.</summary>
internal sealed class LfModule(string name, SourceFile file) : Entity(name, "a module")
{
    public SourceFile File { get; } = file;

    public Dictionary<string, Entity> Members { get; } = [];

    /// <summary>Without those that are built in.</summary>
    public List<LfModule> Imports { get; } = [];

    /// <summary>By id: the body, the exported processes, and then the others.</summary>
    public List<Process> Processes { get; } = [];

    public Process Main => Processes[0];

    /// <summary>The arrays, records and alphabets that it declares.</summary>
    public List<LfType> Types { get; } = [];

    /// <summary>The ports of other modules that it uses.</summary>
    public List<Variable> ForeignPorts { get; } = [];

    /// <summary>A bit for each built-in channel that it uses, from the interrupt lines to <c>TIME ? NOW</c>.</summary>
    public int BuiltinChannels { get; set; }

    public List<string> Ranges { get; } = [];

    /// <summary>Which values depend on the clock, in it and in the modules that were checked with it.</summary>
    public ClockValues Clock { get; set; } = new();

    /// <summary>Null if none of its own do.</summary>
    public ClockUse? ClockUse { get; set; }

    /// <summary>The hash of what importers depend on.</summary>
    public int Key { get; set; }

    /// <summary>Whether it has no state and nothing to run, and so may be on every node.</summary>
    public bool IsLibrary => Main.Locals.Count + Main.Body.Count == 0;

    /// <summary>The ports that the host has ends for.</summary>
    public IEnumerable<Variable> HostPorts => Main.Stored.Where(port => port is { IsExported: true, Type.Kind: TypeKind.Alphabet });
}
