namespace Giotto.ECode;

/// <summary>An instance of the template that is the import with the index <paramref name="Import"/>.</summary>
internal sealed record Instance(
    string Name, int Import, IReadOnlyList<Argument> Arguments, IReadOnlyList<Connection> Inputs);

/// <summary>
/// The value for a parameter of a template, which is its port with this id.
/// It is null where a <see cref="ParameterUse"/> will supply it.
/// </summary>
internal sealed record Argument(int Port, ConstValue? Value);

/// <summary>Makes an input of a template another name for something that the instance's parent can read.</summary>
internal sealed record Connection(int Port, PortId Source);

/// <summary>What a parameter can stand for at build time. The numbers are those of the file format.</summary>
internal enum Quantity : byte
{
    /// <summary>Of a mode.</summary>
    Period,

    /// <summary>Of an activity in a mode, as are the next two.</summary>
    Frequency,
    Offset,
    Let,

    /// <summary>Of a task.</summary>
    Wcet,

    /// <summary>Of a port, as is the next.</summary>
    InitialValue,
    SafeValue,

    /// <summary>Of an instance.</summary>
    Argument,
}

/// <summary>A place in a module's tables that has the value of a parameter, which is therefore fixed.</summary>
/// <param name="Quantity">The kind of place.</param>
/// <param name="Owner">The id of the mode, the task, the port or the instance.</param>
/// <param name="Item">The number of the activity or the argument, or else -1.</param>
/// <param name="Parameter">The id of the parameter's port.</param>
internal sealed record ParameterUse(Quantity Quantity, int Owner, int Item, int Parameter);
