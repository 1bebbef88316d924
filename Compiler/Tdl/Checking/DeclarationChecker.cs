using Giotto.Compiler.Parsing;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Checks all of a module but its imports and the content of its modes, and fills its scope.</summary>
internal sealed class DeclarationChecker(ModuleScope scope, ModuleSyntax syntax, NameResolver names, DiagnosticBag diagnostics)
{
    private static readonly AttributeRules TaskAttributes = new("A task", ["wcet", "overrun", "exception"]);

    private readonly ConstEvaluator _constants = new(scope, names, diagnostics);
    private readonly Dictionary<Token, int> _ids = NumberPortsAndTasks(syntax);
    private readonly List<CheckedPort> _ports = [];
    private readonly List<CheckedTask> _tasks = [];
    private readonly List<DeclaredInstance> _instances = [];
    private readonly int _imports = scope.Symbols.Count;

    public CheckedDeclarations Check()
    {
        ReportDuplicates(syntax.Declarations);
        var modes = 0;
        foreach (var declaration in syntax.Declarations.Where(item => item is not ImportSyntax).OrderBy(Turn))
        {
            var name = declaration.Name.Text;
            Symbol symbol = declaration switch
            {
                ConstantSyntax constant => new ConstantSymbol(name, constant.IsPublic, _constants.Evaluate(constant.Value)),
                TypeSyntax { Alias: { } alias } => new TypeSymbol(name, declaration.IsPublic, names.ResolveAlias(alias)),
                TypeSyntax => new TypeSymbol(name, declaration.IsPublic, new PortType(ValueKind.Opaque, scope.Name, name)),
                PortSyntax port => Check(port, port.IsPublic),
                TaskSyntax task => Check(task),
                InstanceSyntax instance => Declare(instance),
                _ => new ModeSymbol(name, modes++),
            };
            if (!scope.Symbols.ContainsKey(name))
            {
                scope.Symbols.Add(name, symbol);
            }
        }

        scope.IsComplete = true;
        return new CheckedDeclarations(
            [.. _ports.OrderBy(port => port.Symbol.Id)], [.. _tasks.OrderBy(task => task.Symbol.Id)], _instances);
    }

    // Sections may stand in any order, which must change neither what is known to each nor the E code.
    private static int Turn(Declaration declaration) => declaration switch
    {
        TypeSyntax => 0,
        ConstantSyntax => 1,
        PortSyntax { Kind: PortKind.Parameter } => 2,
        PortSyntax { Kind: PortKind.TemplateInput } => 3,
        PortSyntax { Kind: PortKind.Sensor } => 4,
        PortSyntax => 5,
        TaskSyntax => 6,
        InstanceSyntax => 7,
        _ => 8,
    };

    // As in the report's listings: sensors and actuators by name, then the ports of each task, with tasks by name.
    private static Dictionary<Token, int> NumberPortsAndTasks(ModuleSyntax syntax)
    {
        var sorted = syntax.Declarations.OrderBy(declaration => declaration.Name.Text, StringComparer.Ordinal).ToList();
        var tasks = sorted.OfType<TaskSyntax>().ToList();
        var ports = sorted.OfType<PortSyntax>().Concat(tasks.SelectMany(task => task.Ports));
        return ports.Select((port, id) => (port.Name, id))
            .Concat(tasks.Select((task, id) => (task.Name, id)))
            .ToDictionary(entry => entry.Name, entry => entry.id);
    }

    private static FunctionUse? Use(Designator? function) => function is null ? null : new FunctionUse(function.Text, function.Span);

    private void ReportDuplicates(IEnumerable<Declaration> declarations)
    {
        foreach (var group in declarations.GroupBy(declaration => declaration.Name.Text))
        {
            foreach (var again in group.Skip(1))
            {
                var line = diagnostics.File.Locate(group.First().Name.Span.Start).Line;
                var remedy = again is ImportSyntax ? " Remove this import, or give it another name with 'as'." : " Rename one of them.";
                diagnostics.Report(again.Name.Span, CommonErrors.DuplicateName(group.Key, line, remedy));
            }
        }
    }

    private PortType? TypeOf(Designator name) => (names.Resolve(name, Wanted.Type)?.Symbol as TypeSymbol)?.Type;

    private PortSymbol Check(PortSyntax port, bool isPublic)
    {
        var symbol = new PortSymbol(port.Name.Text, isPublic, _ids[port.Name], port.Kind, TypeOf(port.Type));
        var initial = port.Initial is null ? null
            : port.Kind == PortKind.Parameter ? _constants.Fitted(port.Initial, symbol.Type)
            : _constants.ValueFor(symbol, port.Initial, new ValuePlace(Quantity.InitialValue, symbol.Id));
        if (port.Kind == PortKind.Parameter)
        {
            symbol = symbol with { HasDefault = port.Initial is not null, Default = initial };
        }

        diagnostics.Report(port.Name.Span, scope.IsTemplate ? null : WhyNotInModule(symbol));
        var safe = new SafeValueChecker(_constants, diagnostics).Check(port, symbol);
        _ports.Add(new CheckedPort(symbol, initial, safe, Use(port.Source), Use(port.Setter)));
        return symbol;
    }

    private Problem? WhyNotInModule(PortSymbol port) => port switch
    {
        { Kind: PortKind.TemplateInput } => InstanceErrors.InputOfModule(port.Name, scope.Name),
        { Kind: PortKind.Parameter, HasDefault: false } => InstanceErrors.DefaultMissing(port.Name, scope.Name),
        _ => null,
    };

    private InstanceSymbol Declare(InstanceSyntax instance)
    {
        var symbol = new InstanceSymbol(instance.Name.Text, _imports + _instances.Count, TemplateOf(instance.Template));
        _instances.Add(new DeclaredInstance(symbol, instance));
        return symbol;
    }

    private ImportSymbol? TemplateOf(Designator name)
    {
        if (scope.IsTemplate && names.Peek(name) is null && name.Parts[^1].Text == syntax.Name.Parts[^1].Text)
        {
            diagnostics.Report(name.Span, InstanceErrors.Recursive([scope.Name, scope.Name]));
            return null;
        }

        var import = names.Resolve(name, Wanted.Template)?.Symbol as ImportSymbol;
        if (import?.Module is { IsTemplate: false } module)
        {
            diagnostics.Report(name.Span, InstanceErrors.NotATemplate(module.Name));
            return null;
        }

        return import;
    }

    private TaskSymbol Check(TaskSyntax task)
    {
        ReportDuplicates(task.Ports);
        var ports = task.Ports.Select(port => Check(port, task.IsPublic && port.Kind == PortKind.Output)).ToList();
        var symbol = SymbolOf(task, ports);
        if (task.Calls.Count != 1 && task.IsWhole)
        {
            var span = task.Calls.Count == 0 ? task.Name.Span : task.Calls[1].Function.Span;
            diagnostics.Report(span, TdlErrors.OneCallNeeded(symbol.Name, task.Calls.Count));
        }

        if (task.Calls.Count > 0)
        {
            var call = task.Calls[0];
            _tasks.Add(new CheckedTask(symbol, Use(call.Function)!, [.. call.Arguments.Select(argument => Argument(symbol, argument))]));
        }

        return symbol;
    }

    private TaskSymbol SymbolOf(TaskSyntax task, List<PortSymbol> ports)
    {
        var attributes = new AttributeList(task.Attributes, TaskAttributes, _ => true, diagnostics);
        var place = new ValuePlace(Quantity.Wcet, _ids[task.Name]);
        var wcet = attributes.Find("wcet") is { } time ? (int?)_constants.Number(time.Value, place) : null;
        var overrun = attributes.Word("overrun", "wait", "skip", "stop") switch
        {
            "wait" => TaskOverrun.Wait,
            "skip" => TaskOverrun.Skip,
            "stop" => TaskOverrun.Stop,
            _ => TaskOverrun.Default,
        };
        var exception = attributes.Word("exception", "skip", "stop");
        return new TaskSymbol(task.Name.Text, task.IsPublic, _ids[task.Name], wcet ?? ECodeModule.None, ports)
        {
            IsWhole = task.IsWhole,
            Overrun = overrun,
            SkipsExceptions = attributes.IsSound ? exception == "skip" : null,
        };
    }

    // An argument is 'port', or 'task.port' with the task's own name.
    private int Argument(TaskSymbol task, Designator argument)
    {
        var isOwn = argument.Parts.Count == 1 || (argument.Parts.Count == 2 && argument.Parts[0].Text == task.Name);
        scope.Means(argument.Parts[0].Span, isOwn && argument.Parts.Count == 2 ? task : null);
        var name = isOwn ? argument.Parts[^1] : new Token(TokenKind.Name, argument.Text, argument.Span);
        return names.FindPort(task, name, "port", _ => true)?.Id ?? ECodeModule.None;
    }
}
