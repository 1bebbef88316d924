using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Generators.Binding;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Tdl;

/// <summary>Works out the signatures that one module's functions may have, and binds them.</summary>
internal sealed class TdlFunctions(
    CompiledModule module, Compilation compilation, TdlTypes types, FunctionBinder binder, DiagnosticBag diagnostics)
{
    private const string Tasks = "System.Threading.Tasks";

    private static readonly TypeNeed Time = Named("Giotto.TaskTime");
    private static readonly TypeNeed Cancellation = Named("System.Threading.CancellationToken");

    private readonly ECodeModule _code = module.Code;

    // For each task, a mode that gives it a LET.
    private readonly ILookup<int, Mode> _modesWithLet = module.Code.Modes
        .SelectMany(mode => mode.Invocations.Where(item => !item.IsBackground).Select(item => (item.Task, Mode: mode)))
        .ToLookup(item => item.Task, item => item.Mode);

    private readonly ILookup<int, int> _modesOfTask = module.Code.Modes
        .SelectMany((mode, id) => mode.Invocations.Select(item => (item.Task, Mode: id)))
        .ToLookup(item => item.Task, item => item.Mode);

    /// <summary>For each driver and then each guard, the method that it calls, or null.</summary>
    public List<Callee?> Bind() => [.. _code.Drivers.Select(Bind), .. _code.Guards.Select(Bind)];

    private static TypeNeed Named(string name) => new(name, type => type.ToDisplayString() == name);

    private static bool IsTask(ITypeSymbol type) =>
        type.Name is "Task" or "ValueTask" && type.ContainingNamespace?.ToDisplayString() == Tasks;

    private static bool Holds(ITypeSymbol result, List<Parameter> ports) => ports.Count == 1
        ? ports[0].Type.Accepts(result)
        : result is INamedTypeSymbol { IsTupleType: true, TupleElements: var elements }
            && elements.Length == ports.Count
            && ports.Zip(elements, (port, element) => port.Type.Accepts(element.Type)).All(fits => fits);

    private static TypeNeed TaskOf(List<Parameter> ports)
    {
        string Text(Func<TypeNeed, string> write) => ports switch
        {
            [] => "Task",
            [var only] => $"Task<{write(only.Type)}>",
            _ => $"Task<({string.Join(", ", ports.Select(port => $"{write(port.Type)} {CSharpNames.Escape(port.Name)}"))})>",
        };

        bool Accepts(ITypeSymbol type) => IsTask(type) && ((INamedTypeSymbol)type).TypeArguments switch
        {
            [var result] => Holds(result, ports),
            _ => ports.Count == 0,
        };

        return new TypeNeed(Text(type => type.Display), Accepts) { Code = $"global::{Tasks}.{Text(type => type.Code)}" };
    }

    private Callee? Bind(Driver driver, int id)
    {
        switch (driver)
        {
            case GetDriver get:
                return BindGetter(get, module.DriverSpans[id]);
            case SetDriver set:
                var setter = new Signature("setter", set.Function, TypeNeed.Void, [Read(_code.Ports[set.Port])]);
                return Bind(setter.CalledAs(Duty.Setter) with { Optional = [Time] }, module.DriverSpans[id]);
            case StartDriver start:
                return BindTask(start, module.DriverSpans[id]);
            default:
                return null;
        }
    }

    // A getter may fill a struct in its place, which spares a camera a copy of each frame.
    private Callee? BindGetter(GetDriver get, TextSpan span)
    {
        var port = _code.Ports[get.Port];
        if (port.Kind != PortKind.Sensor)
        {
            return Bind(new Signature("initializer", get.Function, Read(port).Type, []).CalledAs(Duty.Initializer), span);
        }

        var returning = new Signature("getter", get.Function, Read(port).Type, []).CalledAs(Duty.Getter) with { Optional = [Time] };
        var filling = returning with { Returns = TypeNeed.Void, Parameters = [Read(port) with { IsRef = true }] };
        var fills = port.Type.Kind == ValueKind.Opaque && !binder.Fits(returning) && binder.Fits(filling);
        return Bind(fills ? filling : returning, span) is { } callee ? callee with { FillsPort = fills } : null;
    }

    private Callee? BindTask(StartDriver start, TextSpan span)
    {
        Parameter ByReference(int id) => Read(_code.Ports[id]) with { IsRef = _code.Ports[id].Kind != PortKind.Input };

        var duty = _modesWithLet.Contains(start.Task) ? Duty.Task : Duty.BackgroundTask;
        var plain = new Signature("task function", start.Function, TypeNeed.Void, [.. start.Arguments.Select(ByReference)])
        {
            Optional = [Time],
            Callers = [new Caller(duty, _code.Tasks[start.Task].Name) { Modes = _modesOfTask[start.Task].ToEquatable() }],
        };
        var blocking = plain with { Optional = [Time, Cancellation] };
        var isAsync = !binder.Fits(blocking)
            && binder.MethodsNamed(start.Function).Any(method => IsTask(method.ReturnType));
        if (_modesWithLet[start.Task].FirstOrDefault() is not { } mode)
        {
            return isAsync ? BindAsync(start, blocking, span) : Bind(blocking, span);
        }

        if (isAsync || (!binder.Fits(plain) && binder.Fits(blocking)))
        {
            var reason = isAsync ? "is async" : "takes a CancellationToken";
            var task = _code.Tasks[start.Task].Name;
            diagnostics.Report(span, TdlBindingErrors.NeedsBackground(start.Function, reason, task, mode.Name));
            return null;
        }

        return Bind(plain, span);
    }

    private Callee? BindAsync(StartDriver start, Signature blocking, TextSpan span)
    {
        List<Parameter> Ports(IEnumerable<int> ids, Func<PortKind, bool> counts) =>
            [.. ids.Select(id => _code.Ports[id]).Where(port => counts(port.Kind)).Select(Read)];

        var withOutputs = blocking with
        {
            Returns = TaskOf(Ports(start.Arguments.Distinct(), kind => kind != PortKind.Input)),
            Parameters = Ports(start.Arguments, _ => true),
            IsAsync = true,
        };
        var without = withOutputs with { Parameters = Ports(start.Arguments, kind => kind != PortKind.Output) };
        var omitsOutputs = !binder.Fits(withOutputs) && binder.Fits(without);
        return Bind(omitsOutputs ? without : withOutputs, span) is { } callee
            ? callee with { IsAsync = true, OmitsOutputs = omitsOutputs }
            : null;
    }

    private Callee? Bind(Guard guard, int id)
    {
        var span = module.GuardSpans[id];
        if (guard is not { Operator: GuardOperator.Call, Watch: null })
        {
            var isSound = guard.Arguments is not [var left, _]
                || types.CheckOperator(module.PortOf(left).Type, guard.Operator, span, diagnostics);
            return isSound ? Callee.BuiltIn : null;
        }

        var boolean = TypeNeed.Exactly(compilation.GetSpecialType(SpecialType.System_Boolean));
        var ports = guard.Arguments.Select(module.PortOf).ToList();
        var exact = new Signature("guard", guard.Function, boolean, [.. ports.Select(Read)]).CalledAs(Duty.Guard) with { Optional = [Time] };
        var signature = binder.Fits(exact) ? exact : exact with { Parameters = [.. ports.Select(ReadAsAnyThatFits)] };
        return binder.Match(signature, span, diagnostics) is { } match
            ? Describe(match, signature) with
            {
                Constants = ports.Zip(match.Method.Parameters, ConstantFor).ToEquatable(),
            }
            : null;
    }

    private string? ConstantFor(Port port, IParameterSymbol parameter) => port.Kind == PortKind.Constant
        ? TdlEmitter.TypedValue(port.Initial!, KindOf(parameter.Type), parameter.Type.FullName())
        : null;

    private ValueKind KindOf(ITypeSymbol type) =>
        PortType.Basic.FirstOrDefault(basic => types.SymbolOf(basic).IsSameAs(type))?.Kind ?? ValueKind.Opaque;

    private Parameter Read(Port port) =>
        new(port.Kind == PortKind.Constant ? "value" : port.Name, TypeNeed.Exactly(types.SymbolOf(port.Type)!));

    // As in C#, a function that takes a double can be given 3.
    private Parameter ReadAsAnyThatFits(Port port)
    {
        bool Fits(ITypeSymbol type) => new PortType(KindOf(type)).Misfit(port.Initial!) is null;

        var exact = Read(port);
        return port is { Kind: PortKind.Constant, Initial: not MemberValue }
            ? exact with { Type = exact.Type with { Accepts = Fits } }
            : exact;
    }

    private Callee? Bind(Signature signature, TextSpan span) =>
        binder.Match(signature, span, diagnostics) is { } match ? Describe(match, signature) : null;

    private static Callee Describe(MethodMatch match, Signature signature) => new(
        match.Callee,
        match.Method.Parameters.Skip(signature.Parameters.Count)
            .Select(parameter => Time.Accepts(parameter.Type) ? Extra.Time : Extra.Cancellation)
            .ToEquatable());
}
