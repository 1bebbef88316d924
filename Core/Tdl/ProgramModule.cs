using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>A port of a module or an instance, by its id.</summary>
internal readonly record struct PortPlace(ProgramModule Module, int Port)
{
    public Port Declaration => Module.Code.Ports[Port];
}

/// <summary>A module or an instance as it runs. Its code has the values of its fixed parameters in place.</summary>
internal sealed class ProgramModule(string name, ECodeModule code, ModuleTree tree)
{
    /// <summary>For an instance, <c>Parent.name</c>. The name of its template is that of its <see cref="Code"/>.</summary>
    public string Name { get; } = name;

    /// <summary>Instances whose fixed parameters are equal share it.</summary>
    public ECodeModule Code { get; } = code;

    /// <summary>Null unless it is an instance.</summary>
    public ProgramModule? Parent { get; init; }

    /// <summary>What the parent declares of it.</summary>
    public Instance? Declaration { get; init; }

    /// <summary>The parameters that are given a value, by the ids of their ports.</summary>
    public IReadOnlyList<Argument> Arguments { get; init; } = [];

    /// <summary>In the order of their ids.</summary>
    public List<ProgramModule> Instances { get; } = [];

    public ConstValue? InitialValueOf(int port) => Code.Ports[port].Kind == PortKind.Parameter
        ? ModuleTree.ValueOf(port, Code, Arguments)
        : Code.Ports[port].Initial;

    /// <summary>The port that an id in this module's code stands for. An instance's input stands for its source.</summary>
    /// <returns>Null if that is in a module which the tree lacks, or has in another version.</returns>
    public PortPlace? Locate(PortId id)
    {
        var owner = id.IsOwn ? this
            : id.Module < Code.Imports.Count ? tree.Find(Code.Imports[id.Module].Name)
            : Instances.ElementAtOrDefault(id.Module - Code.Imports.Count);
        if (owner is null || id.Port >= owner.Code.Ports.Count)
        {
            return null;
        }

        var isConnected = id.IsOwn && Code.Ports[id.Port].Kind == PortKind.TemplateInput;
        return isConnected && Declaration?.Inputs.FirstOrDefault(input => input.Port == id.Port) is { } connection
            ? Parent!.Locate(connection.Source)
            : new PortPlace(owner, id.Port);
    }
}
