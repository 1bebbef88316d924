using Giotto.Compiler.XGiotto.Checking;
using Giotto.Generators.Binding;
using Giotto.Generators.Emitting;
using Giotto.XCode;
using static Giotto.Generators.Emitting.Known;

namespace Giotto.Generators.XGiotto;

/// <summary>Writes an xGiotto program's file: its class's constants, structs, tasks, ports and glue, and its definition.</summary>
internal sealed class XgEmitter(CodeWriter code, BoundProgram program, ClassShape shape)
{
    private readonly CheckedProgram _model = program.Source.Model;
    private readonly NameTable _names = new([shape.Name, .. shape.Members, .. program.TypeNames.Select(name => name.TrimStart('@'))]);

    public static string Emit(BoundProgram program)
    {
        var name = program.Source.Code.Name;
        var code = new CodeWriter($"By Giotto.Sdk, from the xGiotto program {name}.") { SourcePath = program.LinePath };
        var createGlue = program.Class is { } shape ? new XgEmitter(code, program, shape).EmitClass() : "throw null";
        ModuleEmitter.KeyedDefinition(code, name, "Xg", XCodeWriter.KeyOf(program.Source.Code), createGlue);
        return code.ToString();
    }

    private static string At(string type, int offset) => $"{Services}.XgDefinition.At<{type}>(memory, {offset})";

    // Returns the expression that links the glue.
    private string EmitClass()
    {
        var structs = new StructEmitter(code, program);
        var bodies = new TaskEmitter(code, program, structs);
        ModuleEmitter.Attribute(code, _model.Name, "\"\"", []);
        var glue = ModuleEmitter.Class(code, shape, _model.Name, _names, nested =>
        {
            var methods = _model.Tasks.Select(task => _names.Claim(CSharpNames.Member(task.Name), task.Name)).ToList();
            foreach (var constant in _model.Constants)
            {
                code.Summary($"The constant <c>{constant.Name}</c>.");
                var member = _names.Claim(CSharpNames.Member(constant.Name), constant.Name);
                code.Line($"public const {program.TypeName(constant.Value.Type)} {member} = {TaskEmitter.Value(constant.Value)};");
            }

            structs.Emit();
            _model.Tasks.ToList().ForEach(task => bodies.Emit(task, methods[task.Id]));
            EmitPorts(nested.Ports);
            var callees = _model.Tasks.Select(task => $"{(bodies.NeedsInstance(task) ? FunctionBinder.Instance : shape.FullName)}.{methods[task.Id]}");
            EmitGlue(nested.Glue, [.. callees]);
        });
        return $"{glue}.Link(link)";
    }

    private void EmitPorts(string className)
    {
        code.Summary($"The ports and events of <c>{_model.Name}</c> in one run.");
        ModuleEmitter.View(code, className, names =>
        {
            foreach (var port in _model.Ports.Select(port => port.Variable))
            {
                var (type, isSensor) = (program.TypeName(port.Type), program.Source.Code.Ports[port.Id].IsSensor);
                code.Summary($"The port <c>{port.Name}</c>.{(isSensor ? " No task writes it, so it can be set." : "")}");
                ModuleEmitter.Port(code, names.Claim(CSharpNames.Member(port.Name), port.Name), type, null, port.Id, isSensor);
            }

            foreach (var item in _model.Events.Where(item => item.Entry.Form is EventForm.External or EventForm.Overrun).Select(item => item.Variable))
            {
                code.Summary($"Raises the event <c>{item.Name}</c>.");
                var parameter = $"{program.TypeName(item.Type)} value = {(item.Type.Kind == XKind.Boolean ? "true" : "default")}";
                code.Line($"public void {names.Claim($"Raise{CSharpNames.Pascal(item.Name)}")}({parameter}) => _access.Raise({item.Id}, value);");
            }
        });
    }

    private void EmitGlue(string className, List<string> taskCallees) => ModuleEmitter.Glue(code, shape, className, "Xg",
    [
        .. _model.Types.Where(type => type.Kind >= XKind.Array).Select(type => $"link.Type<{program.TypeName(type)}>({type.Id});"),
        .. _model.Tasks.Select(task => $"link.Task({task.Id}, memory => {taskCallees[task.Id]}({string.Join(", ", Arguments(task))}));"),
        .. _model.Functions.Where(function => program.Functions[function.Id] is not null).Select(LinkFunction),
        .. _model.Ports.Select(port => port.Variable).Where(port => program.PortFunctions[port.Id] is not null).Select(LinkPort),
    ]);

    private IEnumerable<string> Arguments(TaskEntity task) => task.Context.Where(variable => variable.Storage != Storage.Local)
        .Select(variable => $"{(variable.Storage == Storage.Input ? "" : "ref ")}{At(program.TypeName(variable.Type), variable.Address)}");

    private string LinkFunction(ExternalFunction function)
    {
        var arguments = function.Parameters.Select((type, index) =>
            At(program.TypeName(type), function.Parameters.Take(index).Sum(earlier => XModule.Padded(earlier.Size))));
        var result = function.Result is null ? "" : $"{At(program.TypeName(function.Result), 0)} = ";
        return $"link.Function({function.Id}, memory => {result}{program.Functions[function.Id]}({string.Join(", ", arguments)}));";
    }

    private string LinkPort(Variable port)
    {
        var (callee, value) = (program.PortFunctions[port.Id]!, At(program.TypeName(port.Type), 0));
        var call = program.Source.Code.Ports[port.Id].IsSensor ? $"{value} = {callee}()" : $"{callee}({value})";
        return $"link.Port({port.Id}, {Literal(callee[(callee.LastIndexOf('.') + 1)..])}, memory => {call});";
    }
}
