using Giotto.Compiler.Source;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Writes a random program as TDL.</summary>
internal sealed class TdlWriter(ProgramModel program, ModuleModel module)
{
    private const int Primary = 5;

    public static IEnumerable<SourceFile> Write(ProgramModel program) => program.Modules
        .Select(module => new SourceFile($"{program.Namespace}.{module.Name}.tdl", new TdlWriter(program, module).Text()))
        .Append(new SourceFile($"{program.Namespace}.{ProgramModel.Library}.tdl", $$"""
            module {{program.Namespace}}.{{ProgramModel.Library}} {
            {{Section("public const", program.Constants.Select(Declaration))}}  public type Gear;
            }

            """));

    private string Text() => string.Concat(
    [
        $"{(module.IsTemplate ? "template" : "module")} {program.Namespace}.{module.Name} {{\n",
        Section("import", Imports().Select(name => $"{program.Namespace}.{name};")),
        Section("parameter", Ports(module.Parameters.Select(item =>
            (item.Kind, item.Name + Optional(" = ", item.Default))))),
        Section("input", Ports(module.Inputs)),
        Section("const", module.Constants.Select(Declaration)),
        Section("type", [$"Gear = {TypeName(Kind.Gear)};"]),
        Section("public sensor", Ports(module.Sensors.Select(item =>
            (item.Kind, item.Name + (item.HasGetter ? $" uses get_{item.Name}" : ""))))),
        Section("actuator", Ports(module.Actuators.Select(item =>
            (item.Kind, $"{item.Name}{Optional(" := ", item.Initial)}{Optional(" safe ", item.Safe)} uses set_{item.Name}")))),
        .. module.Tasks.Select(Task),
        Section("instance", module.Instances.Select(Instance)),
        .. module.Modes.Select(Mode),
        "}\n",
    ]);

    private IEnumerable<string> Imports() => program.Modules
        .Where(other => other.IsTemplate ? module.Instances.Exists(item => item.Template == other) : other != module)
        .Select(other => other.Name)
        .Append(ProgramModel.Library);

    private string Task(TaskModel task) => string.Concat(
        $"  public task {task.Name}{(task.Wcet is null ? "" : $" [wcet={task.Wcet.Text}]")} {{\n",
        Section("  input", Ports(task.Inputs)),
        Section("  output", Ports(task.Outputs, task)),
        Section("  state", Ports(task.States, task)),
        $"    uses run_{task.Name}({string.Join(", ", task.Inputs.Concat(task.Written).Select(port => port.Name))});\n",
        "  }\n");

    private IEnumerable<string> Ports(IEnumerable<PortModel> ports, TaskModel? task = null) => Ports(ports.Select(port =>
        (port.Kind, port.Name + (port.HasInitializer ? $" init start_{task!.Name}_{port.Name}" : Optional(" := ", port.Initial)))));

    private List<string> Ports(IEnumerable<(Kind Kind, string Text)> ports)
    {
        List<string> declarations = [];
        Kind? previous = null;
        foreach (var (kind, text) in ports)
        {
            if (module.JoinsPorts && kind == previous)
            {
                declarations[^1] = $"{declarations[^1].TrimEnd(';')}, {text};";
            }
            else
            {
                declarations.Add($"{TypeName(kind)} {text};");
            }

            previous = kind;
        }

        return declarations;
    }

    private string Mode(ModeModel mode, int index) => string.Concat(
        $"  {(index == module.StartMode ? "start " : "")}mode {mode.Name} [{mode.Period.Text}] {{\n",
        Section("  task", mode.Invocations.Select(item => Head(item) + (item.IsByName ? Braces(item) : Arguments(item)))),
        Section("  actuator", mode.Updates.Select(item => $"{Head(item)} := {item.Assignments[0].Source.Text};")),
        Section("  mode", mode.Switches.Select(item => Head(item) + Braces(item))),
        "  }\n");

    private static string Instance(InstanceModel instance)
    {
        var arguments = instance.Arguments.Select(item => $"{item.Target} = {item.Source.Text}");
        return $"{instance.Name} = {instance.Template.Name}({string.Join(", ", arguments)});";
    }

    private static string Head(Activity activity) => string.Concat(
        $"[{activity.Frequency.Text}",
        Optional(", offset=", activity.Offset),
        Optional(", let=", activity.Let),
        activity.IsBackground ? ", background" : "",
        activity.Aborts ? ", abort" : "",
        activity.Guard is null ? "] " : $"] if {Expression(activity.Guard, 0)} then ",
        activity.Subject);

    private static string Arguments(Activity activity) => $"{List(activity.Assignments.Select(item => item.Source))};";

    private static string Braces(Activity activity) =>
        $" {{ {string.Concat(activity.Assignments.Select(item => $"{item.Target} := {item.Source.Text}; "))}}}";

    /// <summary>Adds brackets only where the operator binds less tightly than its place demands.</summary>
    private static string Expression(Condition condition, int demanded)
    {
        var level = condition is Operation { Operator: var symbol } ? Precedence(symbol) : Primary;
        var text = condition switch
        {
            Operand operand => operand.Source.Text,
            GuardCall call => call.Name + List(call.Arguments),
            Negation negation => $"!{Expression(negation.Operand, Primary)}",
            Brackets brackets => $"({Expression(brackets.Inner, 0)})",
            Operation item => $"{Expression(item.Left, level)} {item.Operator} {Expression(item.Right, level + 1)}",
            _ => throw new ArgumentOutOfRangeException(nameof(condition)),
        };
        return level < demanded ? $"({text})" : text;
    }

    private static int Precedence(string symbol) => symbol switch
    {
        "||" => 1,
        "&&" => 2,
        "==" or "!=" => 3,
        _ => 4,
    };

    private static string TypeName(Kind kind) => kind switch
    {
        Kind.Whole => "int",
        Kind.Truth => "boolean",
        Kind.Gear => $"{ProgramModel.Library}.Gear",
        _ => "double",
    };

    private static string Declaration(Constant constant) => $"{constant.Name} = {constant.Value.Text};";

    private static string List(IEnumerable<Source> sources) => $"({string.Join(", ", sources.Select(item => item.Text))})";

    private static string Optional(string prefix, Source? source) => source is null ? "" : prefix + source.Text;

    private static string Section(string keyword, IEnumerable<string> items) =>
        string.Concat(items.Select(item => $"  {keyword} {item}\n"));
}
