namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>A module that runs: a plain one or an instance of a template. It knows what its names stand for.</summary>
internal sealed class ModuleInstance
{
    private readonly List<ModuleInstance> _all;
    private readonly IReadOnlyList<Assignment> _arguments;

    private ModuleInstance(
        string name, ModuleModel model, ModuleInstance? parent, IReadOnlyList<Assignment> arguments, List<ModuleInstance> all)
    {
        Name = name;
        Model = model;
        Parent = parent;
        _arguments = arguments;
        _all = all;
        all.Add(this);
        foreach (var instance in model.Instances)
        {
            _ = new ModuleInstance($"{name}.{instance.Name}", instance.Template, this, instance.Arguments, all);
        }
    }

    public string Name { get; }

    public ModuleModel Model { get; }

    public ModuleInstance? Parent { get; }

    /// <summary>In the order of their names.</summary>
    public static List<ModuleInstance> AllOf(ProgramModel program)
    {
        List<ModuleInstance> all = [];
        foreach (var module in program.Modules.Where(module => !module.IsTemplate))
        {
            _ = new ModuleInstance($"{program.Namespace}.{module.Name}", module, null, [], all);
        }

        return [.. all.OrderBy(module => module.Name, StringComparer.Ordinal)];
    }

    /// <summary>What a source is once inputs have been followed, and the module that has it.</summary>
    public (ModuleInstance Owner, Source Source) Resolve(Source source) => source switch
    {
        InputSource => Parent!.Resolve(Argument(source.Text)!),
        PortSource { Owner: { } owner } => (Neighbour(owner), source),
        _ => (this, source),
    };

    /// <summary>The value of a source at build time. A port without an initial value starts with 0.</summary>
    public int Built(Source? source) => source switch
    {
        null => 0,
        Value value => value.Number,
        _ => Built(Parameter(source)),
    };

    public int Built(ParameterModel parameter) =>
        Argument(parameter.Name) is { } argument ? Parent!.Built(argument) : parameter.Default!.Number;

    /// <summary>The modules whose sensors or settable parameters this one reads, which must be on its node.</summary>
    public IEnumerable<ModuleInstance> Inseparables() => Model.Activities
        .SelectMany(activity => activity.Assignments.Select(item => item.Source).Concat(activity.Guard?.Sources ?? []))
        .Concat(Model.Inputs.Select(input => new InputSource(input.Kind, input.Name)))
        .Select(Resolve)
        .Where(read => read.Source is PortSource { IsSensor: true }
            || (read.Source is ParameterSource && read.Owner.Parameter(read.Source).Use != ParameterUse.Fixed))
        .Select(read => read.Owner);

    private ParameterModel Parameter(Source source) => Model.Parameters.Single(item => item.Name == source.Text);

    private Source? Argument(string name) => _arguments.SingleOrDefault(argument => argument.Target == name)?.Source;

    private ModuleInstance Neighbour(string name) => _all.Single(other =>
        other.Name == $"{Name}.{name}" || (other.Parent is null && other.Model.Name == name));
}
