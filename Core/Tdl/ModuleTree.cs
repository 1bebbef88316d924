using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>What is wrong in or below the instance with this id, or with -1 in the module itself.</summary>
internal sealed record InstanceFault(int Instance, Problem Problem);

/// <summary>
/// The modules of a program with all their instances. The build, the analyses and the machine all expand templates here.
/// </summary>
/// <param name="findTemplate">Instances of a template that it does not find are left out.</param>
internal sealed class ModuleTree(Func<string, ECodeModule?> findTemplate)
{
    private readonly Dictionary<string, ProgramModule> _modules = [];
    private readonly Dictionary<string, Substitution> _substitutions = [];
    private readonly CheckBudget _checks = new(TdlLimits.SwitchChecks);
    private int _instances;

    /// <summary>Each module, followed by its instances.</summary>
    public List<ProgramModule> All { get; } = [];

    public static ConstValue? ValueOf(int parameter, ECodeModule code, IReadOnlyList<Argument> arguments) =>
        arguments.FirstOrDefault(argument => argument.Port == parameter)?.Value ?? code.Ports[parameter].Initial;

    /// <summary>A module that is no instance.</summary>
    public ProgramModule? Find(string name) => _modules.TryGetValue(name, out var module) ? module : null;

    /// <summary>Adds a module, or a template that runs alone, and all instances below it.</summary>
    /// <param name="code">The module.</param>
    /// <param name="arguments">For a template, the values of its parameters.</param>
    public IReadOnlyList<InstanceFault> Add(ECodeModule code, IReadOnlyList<Argument> arguments)
    {
        if (Substitute(ref code, arguments) is { } problem)
        {
            return [new InstanceFault(ECodeModule.None, problem)];
        }

        var module = _modules[code.Name] = new ProgramModule(code.Name, code, this) { Arguments = arguments };
        All.Add(module);
        List<InstanceFault> faults = [];
        for (var id = 0; id < code.Instances.Count && _instances <= TdlLimits.Instances; id++)
        {
            faults.AddRange(AddInstance(module, id, depth: 1) is { } fault ? [new InstanceFault(id, fault)] : []);
        }

        return faults;
    }

    private Problem? AddInstance(ProgramModule parent, int id, int depth)
    {
        var declaration = parent.Code.Instances[id];
        var name = $"{parent.Name}.{declaration.Name}";
        var import = parent.Code.Imports[declaration.Import];
        if (++_instances > TdlLimits.Instances)
        {
            return TimingErrors.TooManyInstances(name);
        }

        if (depth > TdlLimits.InstanceDepth)
        {
            return TimingErrors.InstancesTooDeep(name);
        }

        // Later instances would not have their ids if this one were left out.
        if (parent.Instances.Count != id || findTemplate(import.Name) is not { } code || code.Key != import.Key)
        {
            return null;
        }

        var problem = Substitute(ref code, declaration.Arguments);
        var instance = new ProgramModule(name, code, this)
        {
            Parent = parent,
            Declaration = declaration,
            Arguments = declaration.Arguments,
        };
        parent.Instances.Add(instance);
        All.Add(instance);
        if (problem is not null)
        {
            return TimingErrors.Within(name, code.Name, problem);
        }

        return Enumerable.Range(0, code.Instances.Count)
            .Select(inner => AddInstance(instance, inner, depth + 1))
            .FirstOrDefault(fault => fault is not null);
    }

    private Problem? Substitute(ref ECodeModule code, IReadOnlyList<Argument> arguments)
    {
        if (!code.IsTemplate || code.Uses.Count == 0)
        {
            return null;
        }

        var template = code;
        ConstValue Value(int parameter) => ValueOf(parameter, template, arguments) ?? new StringValue("");

        var key = string.Join("\n", template.Uses.Select(use => $"{Value(use.Parameter)}").Prepend(template.Name));
        if (!_substitutions.TryGetValue(key, out var substitution))
        {
            _substitutions[key] = substitution = new Substitution(template, Value, _checks);
        }

        code = substitution.Code;
        return substitution.Problem;
    }
}
