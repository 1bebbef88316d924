using Giotto.Compiler.Source;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>The names of one module, whether it is being compiled or comes from a reference.</summary>
internal sealed class ModuleScope(string name, ISet<string> skippedNames)
{
    public string Name { get; } = name;

    public bool IsTemplate { get; init; }

    /// <summary>The places that have the value of a parameter, as far as the module is checked.</summary>
    public List<ParameterUse> Uses { get; } = [];

    public Dictionary<string, Symbol> Symbols { get; } = [];

    /// <summary>Names in text that did not parse.</summary>
    public ISet<string> SkippedNames { get; } = skippedNames;

    /// <summary>False until every declaration is checked.</summary>
    public bool IsComplete { get; set; }

    /// <summary>The constants, types, ports, tasks and key, if all of them are free of errors.</summary>
    public ECodeModule? Interface { get; set; }

    /// <summary>What each name that the module's source uses means. It is null except for an editor.</summary>
    public Dictionary<TextSpan, Symbol>? Meanings { get; set; }

    /// <summary>Records a meaning, and returns it.</summary>
    public T? Means<T>(TextSpan name, T? symbol)
        where T : Symbol
    {
        if (Meanings is not null && symbol is not null)
        {
            Meanings[name] = symbol;
        }

        return symbol;
    }

    public static ModuleScope Of(ECodeModule module)
    {
        PortSymbol Symbol(Port port, int id) => new(port.Name, port.IsPublic, id, port.Kind, port.Type)
        {
            HasDefault = port is { Kind: PortKind.Parameter, Initial: not null },
        };

        var ports = module.Ports.Select(Symbol).ToList();
        var scope = new ModuleScope(module.Name, new HashSet<string>())
        {
            IsTemplate = module.IsTemplate,
            IsComplete = true,
            Interface = module,
        };
        IEnumerable<Symbol> symbols =
        [
            .. module.Constants.Select(constant => new ConstantSymbol(constant.Name, constant.IsPublic, constant.Value)),
            .. module.Types.Select(type => new TypeSymbol(type.Name, type.IsPublic, type.Type)),
            .. ports.Where(port =>
                port.Kind is PortKind.Sensor or PortKind.Actuator or PortKind.Parameter or PortKind.TemplateInput),
            .. module.Tasks.Select((task, id) =>
                new TaskSymbol(task.Name, task.IsPublic, id, task.Wcet, [.. task.Ports.Select(port => ports[port])])),
        ];
        foreach (var symbol in symbols)
        {
            scope.Symbols[symbol.Name] = symbol;
        }

        return scope;
    }
}
