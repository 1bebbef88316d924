using Giotto.Compiler.Parsing;

namespace Giotto.Compiler.Tdl.Syntax;

/// <summary>
/// What a C# programmer types in TDL. A place is <c>top</c>, <c>module</c>, a section such as <c>sensor</c>, or one
/// within another such as <c>mode/task</c>.
/// </summary>
internal static class TdlHabits
{
    private const string Ports = "sensor|actuator|parameter|input|task/(input|output|state)";
    private const string Activities = "mode/.+";
    private const string InModule = "(?!top)[^/]+";
    private const string Operator = @"(?:[-+*/%^~?]|< <|> >)";
    private const string ComputeInTask = "Compute the value in a task's C# function, and use that task's output here.";

    private static readonly Habit[] All =
    [
        new("^»using System", "TDL has no 'using'. Name a C# type in full, as in 'type Place = System.Numerics.Vector3;'."),
        new("^»(import|using) ", "An import stands inside the module, as in 'module Oven { import Heater; … }'.", "top"),
        new("^»namespace (NAME)", "TDL has no namespaces. Put it into the module's name, as in 'module $1.Oven'.", "top"),
        new("^»(public|internal|private) (module|template)", "Every $2 can be imported. Remove '$1'.", "top"),
        new("^»(?:\\w+ )*(?:class|struct|record) (NAME)", "Write 'module $1 { … }' here, and its class in a C# file.", "top"),
        new("^module NAME »:", "A module inherits nothing. Use 'import', or a 'template' with instances.", "top"),
        new("^module (NAME) »;", "A module's declarations stand in braces. Write 'module $1 { … }'.", "top"),
        new("^»#", "TDL has no directives but '#pragma warning'. A comment begins with '//'."),
        new("^»;", "This ';' ends nothing. Remove it."),
        new("^»?using »?(NAME)", "Write 'import $1;' for a module. For a C# type write 'type Name = Its.Full.Name;'.", InModule),
        new("^»[\"']", "Import a module by its name, with no quotes and no extension.", "import"),
        new("^»?(private|internal|protected) ", "All is private to its module unless it is 'public'. Remove '$1'."),
        new("^»?(static|readonly|virtual|override|partial) ", "TDL has no '$1'. Remove it."),
        new("^»?async ", "Remove 'async'. Invoke the task with '[1, background]', and its C# function may be async."),
        new("^»?(enum|struct|record|class) »?(\\w+)", "Declare '$2' as a C# struct or enum, and write 'type $2;' here.", InModule),
        new("^(\\w+) »\\{", "Declare '$1' as a C# struct or enum, and write 'type $1;' here.", "type"),
        new("^»?void »?(\\w+)", "Write the function in the module's C# class, and here 'task $1 { … uses $1(…); }'.", InModule),
        new("^»(output|state) ", "Only a task has '$1' ports. For a value from outside write 'sensor'.", InModule),
        new("^»?initial »?mode (\\w+)", "Write 'start mode $1'.", InModule),
        new("^start »(\\w+)", "Write 'start mode $1'.", InModule),
        new("^»\\[ [^\\]]*\\] task (\\w+)", "Attributes follow the name, as in 'task $1 [wcet=1ms]'.", InModule),
        new("^(\\w+) = new »(NAME)", "An instance needs no 'new'. Write '$1 = $2(…)'.", "instance"),
        new("^NAME »(\\w+) =", "A constant takes its type from its value. Write '$1 = …', with no type.", "const"),
        new("^»NAME (\\w+) (=|:=|;)", "Begin with what '$1' is: 'const', 'parameter', 'sensor' or 'actuator'.", "module|task|mode"),
        new("^(\\w+) »\\(", "A task's ports stand in its braces: 'task $1 { input double x; output double y; uses $1(x, y); }'.", "task"),
        new("^(\\w+) »\\{", "A mode needs a period. Write 'mode $1 [period=10ms]'.", "mode"),
        new("^(\\w+) »\\(", "A mode's period stands in square brackets. Write 'mode $1 [period=10ms]'.", "mode"),
        new("^\\w+ \\[ .*»,", "A mode has only a period. 'wcet' belongs to a task, and 'freq' to an activity.", "mode"),
        new("\\[ (?:.* , )?(\\w+) »:", "Write '$1=' and then the value."),
        new("TimeSpan\\.\\w+ »\\(", "Write a time as a number with a unit, as in '10ms'."),
        .. InDeclarations(),
        .. InActivities(),
        new("»\\. ?(\\d+)", "A number begins with a digit. Write '0.$1'."),
        new("(\\d+) »\\.", "A number ends with a digit. Write '$1.0'."),
        new("(=|\\(|,) »\\+ ?\\d", "A number has no plus sign. Remove it."),
        new($"»{Operator}", "TDL does not compute. Write the result as a number."),
    ];

    public static string? Advise(TokenStream stream)
    {
        // The current section at each depth of braces.
        List<string> sections = ["top"];
        var first = 0;
        for (var index = 0; index < stream.Furthest; index++)
        {
            var at = stream.At(index);
            if (at.Token.Is("{"))
            {
                sections.Add(sections.Count == 1 ? "module" : "");
            }
            else if (at.Token.Is("}") && sections.Count > 1)
            {
                sections.RemoveAt(sections.Count - 1);
            }
            else if (StartsSection(at, sections))
            {
                sections[^1] = at.Token.Text;
                first = index + 1;
            }
        }

        return Habits.Advise(All, stream, string.Join("/", sections.Skip(sections.Count > 1 ? 1 : 0).Take(2)), first);
    }

    private static bool StartsSection(TokenInput at, List<string> sections) => sections switch
    {
        [_, _] => TdlBoundaries.ModuleSections.Contains(at.Token.Text)
            && (TdlBoundaries.StartsModuleSection(at) || at.Stream[at.Position + 1].Kind == TokenKind.Name),
        [_, "task", _] => TdlBoundaries.StartsTaskSection(at),
        [_, "mode", _] => TdlBoundaries.StartsModeSection(at),
        _ => false,
    };

    private static Habit[] InDeclarations() =>
    [
        new("^»?in »?NAME »?\\w+", "Write 'input' for 'in'.", "task/.*"),
        new("^»?(out|ref) »?NAME »?\\w+", "Write 'output' for '$1', or 'state' for what only the task sees.", "task/.*"),
        new("^»?var ", "Write 'state' for a variable that the task keeps from one run to the next.", "task/.*"),
        new("^»?(NAME) »?\\(", "Write 'uses $1(…);' to name the task's function.", "task/(?!uses).*"),
        new("^»?(\\w+) »?(=|:=|\\+ =|\\+ \\+) ", "A task's code is a C# function. Name it here, as in 'uses step($1);'.", "task/.*"),
        new("[(,] (?:ref|out|in) »(\\w+)", "List only the port, '$1'. The C# function takes outputs and state by 'ref'.", "task/uses"),
        new("[(,] (?:double|float|long|int|short|byte|bool|boolean|string|[A-Z]\\w*) »(\\w+)", "List only the port, '$1'. Its type stands in its declaration.", "task/uses"),
        new("^(NAME) »[;}]", "List the ports that the function takes, as in 'uses $1(x, y);'.", "task/uses"),
        new("^NAME (»\\[ \\]|»<|\\w+ \\[ \\d+ \\])", "A port is no array or list. Put the items into a C# struct, and declare that with 'type'.", Ports),
        new("^(NAME) »\\?", "A port always has a value. Write '$1', and add a boolean port if need be.", Ports),
        new("^(\\w+) »: (NAME)", "The type comes first. Write '$2 $1'.", Ports),
        new(
            "^(double|float|long|int|short|byte|boolean|char|string) »(uses|init|:=|=|;)( [^;]|$)",
            "The port has no name. Put one after its type, as in '$1 level'.",
            Ports),
        new("^(\\w+) »(uses|init|:=|=|;)( [^;]|$)", "'$1' has no type. Put one before it, as in 'double $1'.", Ports),
        new("uses (NAME) »\\(", "A getter or a setter is named without parentheses. Write 'uses $1'.", Ports),
        new("^NAME \\w+ »= (?:> )?(NAME)", "A sensor's value comes from a C# getter. Write 'uses $1'.", "sensor"),
        new("»(:=|=|init) ", "A sensor has no initial value, since it is read before it is used. Remove the value.", "sensor"),
        new("»(:=|=|init) ", "An input has no initial value, since whoever uses it gives it one. Remove the value.", "input|task/input"),
    ];

    private static Habit[] InActivities() =>
    [
        new("»else ", "A guard has no 'else'. Add a second line with the opposite condition, as in 'if !(…) then'.", Activities),
        new("^»(NAME)", "An activity begins with how often it happens in each period. Write '[1] $1'.", Activities),
        new("\\] when »", "Write the guard as 'if … then'.", Activities),
        new("if (?:.* )?not »", "Write '!' for 'not'.", Activities),
        new("if (?:.* )?(?:»and |and »)", "Write '&&' for 'and'.", Activities),
        new("if (?:.* )?(?:»or |or »)", "Write '||' for 'or'.", Activities),
        new("< »>", "Write '!=' for '<>'.", Activities),
        new("if .*»[=-] >", "Write 'then' after the condition.", Activities),
        new("if (?!.* then ).*[\\w)] »(?!then )(\\w|\\{)", "Write 'then' after the condition.", Activities),
        new("then (?:goto|switch) »(\\w+)", "Name the mode alone, as in 'then $1;'.", Activities),
        new("then »\\{", "Write what follows 'then' without braces.", Activities),
        new("\\] (NAME) \\( (?:.* , )?(\\w+) »(:|=|:=) ", "Pass ports in the order of the inputs, or by name as '$1 { $2 := …; }'.", "mode/task"),
        new("\\] (\\w+) »:?= (\\w+) \\(", "Invoke the task with '$2(…);', and then write 'actuator [1] $1 := $2.<output>;'.", "mode/task"),
        new(":= (\\w+) »\\(", "An update copies a port. Invoke '$1' in the section 'task', and write ':= $1.<output>'.", "mode/actuator"),
        new("»\\( NAME \\) \\w", "No port is converted. Give both ports one type, or convert in a task.", Activities),
        new($"(»{Operator} |- »NAME|(:=|\\(|,) »!)", $"TDL only copies and compares values. {ComputeInTask}", Activities),
    ];
}
