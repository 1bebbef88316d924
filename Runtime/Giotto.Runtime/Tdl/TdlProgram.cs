using Giotto.CompilerServices;
using Giotto.ECode;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>The TDL modules and templates of one machine. Each has its code once, however many instances it has.</summary>
internal sealed class TdlProgram
{
    private readonly Machine _machine;
    private readonly Dictionary<string, TdlDefinition> _definitions = [];
    private readonly Dictionary<string, ECodeModule> _codes = [];
    private readonly Dictionary<ECodeModule, ModuleShape> _shapes = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<ProgramModule, TdlModule> _modules = [];
    private readonly ModuleTree _tree;

    private TdlProgram(Machine machine)
    {
        _machine = machine;
        _tree = new ModuleTree(CodeOf);
        foreach (var definition in machine.Definitions)
        {
            if (definition is TdlDefinition tdl)
            {
                _definitions.Add(tdl.Name, tdl);
            }
        }
    }

    /// <summary>What getters, setters and guards read their time from.</summary>
    public TaskClock CallClock => field ??= new TaskClock(_machine);

    public TdlModule this[ProgramModule module] => _modules[module];

    public static TdlProgram Of(Machine machine) => machine.Surroundings.Get(() => new TdlProgram(machine));

    /// <summary>Adds the components of a module and of its instances. A template that is only imported has none.</summary>
    public void Load(TdlDefinition definition, List<Component> components)
    {
        var code = CodeOf(definition.Name)!;
        foreach (var import in code.Imports)
        {
            if (CodeOf(import.Name)?.Key != import.Key)
            {
                throw RunErrors.ImportStale(code.Name, import.Name);
            }
        }

        if (code.IsTemplate && definition.IsImported)
        {
            return;
        }

        var first = _tree.All.Count;
        var arguments = code.IsTemplate ? LoneTemplate.ArgumentsOf(code, _machine.Parameters) : [];
        if (_tree.Add(code, arguments) is [var fault, ..])
        {
            throw ParameterErrors.BadInstance(fault.Problem);
        }

        for (var index = first; index < _tree.All.Count; index++)
        {
            var module = _tree.All[index];
            components.Add(_modules[module] = new TdlModule(_definitions[module.Code.Name], module, this, _machine));
        }
    }

    public ModuleShape ShapeOf(ECodeModule code) =>
        _shapes.TryGetValue(code, out var shape) ? shape : _shapes[code] = new ModuleShape(code);

    private ECodeModule? CodeOf(string name) =>
        _codes.TryGetValue(name, out var code) ? code
        : _definitions.TryGetValue(name, out var definition) ? _codes[name] = definition.ReadCode()
        : null;
}
