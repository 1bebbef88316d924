using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Text;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>Checks the arguments of a module's instances, once every module has its declarations.</summary>
internal sealed class InstanceChecker(ModuleUnit unit, NameResolver names, SourceChecker sources)
{
    private readonly DiagnosticBag _diagnostics = unit.Diagnostics;
    private readonly ConstEvaluator _constants = new(unit.Scope, names, unit.Diagnostics);

    public IReadOnlyList<Instance> Check() =>
        [.. unit.Declarations.Instances.Select(Check).OfType<Instance>()];

    private Instance? Check(DeclaredInstance instance, int id)
    {
        if (instance.Symbol.Template is not { Module: { } template } import)
        {
            return null;
        }

        List<PortSymbol> wanted = [.. template.Symbols.Values.OfType<PortSymbol>()
            .Where(port => port.Kind is PortKind.Parameter or PortKind.TemplateInput)];
        List<Argument> arguments = [];
        List<Connection> inputs = [];
        HashSet<string> given = [];
        var isSound = true;
        foreach (var argument in instance.Syntax.Arguments)
        {
            var port = PortOf(argument, template, wanted, given);
            isSound &= port is not null;
            if (port is { Kind: PortKind.Parameter })
            {
                var place = new ValuePlace(Quantity.Argument, id, arguments.Count);
                arguments.Add(new Argument(port.Id, ValueOf(argument.Value, port, place)));
            }
            else if (sources.For(port, argument.Value) is { } source)
            {
                inputs.Add(new Connection(port!.Id, source.Id));
            }
        }

        foreach (var port in wanted.Where(port => isSound && !port.HasDefault && !given.Contains(port.Name)))
        {
            _diagnostics.Report(instance.Syntax.Name.Span, port.Kind == PortKind.Parameter
                ? InstanceErrors.ParameterNotGiven(instance.Symbol.Name, port.Name, template.Name)
                : InstanceErrors.InputNotBound(instance.Symbol.Name, port.Name, template.Name));
        }

        return new Instance(instance.Symbol.Name, import.Index, arguments, inputs);
    }

    private PortSymbol? PortOf(
        AttributeSyntax argument, ModuleScope template, List<PortSymbol> wanted, HashSet<string> given)
    {
        var known = wanted.Select(port => port.Name);
        if (argument.Name is not { } name)
        {
            var next = known.FirstOrDefault(candidate => !given.Contains(candidate)) ?? "name";
            _diagnostics.Report(argument.Span, InstanceErrors.UnnamedArgument(next, sources.TextOf(argument.Value)));
            return null;
        }

        var port = unit.Scope.Means(name.Span, wanted.Find(candidate => candidate.Name == name.Text));
        if (port is null && !template.SkippedNames.Contains(name.Text))
        {
            var list = wanted.Count == 0 ? "It has none." : $"It has {Wording.Quoted(known.Take(8), "and")}.";
            var remedy = _diagnostics.Suggest(name.Text, known, list);
            var where = $" in template '{template.Name}'";
            _diagnostics.Report(name.Span, CommonErrors.UnknownName("parameter or input", name.Text, where, remedy));
        }
        else if (!given.Add(name.Text))
        {
            _diagnostics.Report(name.Span, TdlErrors.AssignedTwice(name.Text));
        }

        return port;
    }

    private ConstValue? ValueOf(ConstSyntax syntax, PortSymbol parameter, ValuePlace place)
    {
        if (sources.Read(syntax) is { Port.Symbol: { Kind: not PortKind.Parameter } port })
        {
            var problem = InstanceErrors.NotKnownAtBuildTime(sources.TextOf(syntax), port.Description, parameter.Name);
            _diagnostics.Report(syntax.Span, problem);
            return null;
        }

        var isKnown = sources.Read(syntax) is not { Port: null, Value: null };
        return isKnown ? _constants.ValueFor(parameter, syntax, place) : null;
    }
}
