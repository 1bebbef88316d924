using Giotto.Cli.Projects;
using Giotto.Compiler.Tdl.Checking;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;
using Giotto.Generators;

namespace Giotto.Cli.Lsp.Features;

/// <summary>From a name in TDL to its declaration, in TDL or in C#, and to its uses.</summary>
internal static class Navigation
{
    public static IEnumerable<Place> Definitions(Cursor cursor, CSharpProjects csharp)
    {
        if (cursor.Unit is not { } unit)
        {
            return [];
        }

        bool IsHere(Designator? name) => name?.Span.Touches(cursor.Offset) == true;
        ModuleCode CodeOf(string module) => csharp.CodeOf(cursor.Project, module.Length > 0 ? module : unit.Scope.Name);

        if (unit.Syntax.Declarations.SelectMany(FunctionsIn).FirstOrDefault(IsHere) is { } function)
        {
            return CSharpProjects.PlacesOf(CodeOf("").Functions.MethodsNamed(function.Text));
        }

        return cursor.Name switch
        {
            null => unit.Syntax.Declarations.OfType<TypeSyntax>().FirstOrDefault(type => IsHere(type.Alias)) is { } alias
                ? CSharpProjects.PlacesOf([CodeOf("").Class.FindType(alias.Alias!.Text)])
                : [],
            { IsDeclaration: true, Key.IsModule: true } => CSharpProjects.PlacesOf([CodeOf("").Class.Symbol]),
            { IsDeclaration: true, Symbol: TypeSymbol { Type: { Kind: ValueKind.Opaque } type } } =>
                CSharpProjects.PlacesOf([CodeOf(type.Module).Class.FindType(type.Name)]),
            { Key.Module: "", Symbol: ConstantSymbol { Value: MemberValue member } } => CSharpProjects.PlacesOf(
                CSharpNames.Spellings(member.Member)
                    .SelectMany(name => CodeOf(member.Type.Module).Class.FindType(member.Type.Name)?.GetMembers(name) ?? [])),
            var name => NameIndex.FindDeclaration(cursor.Project, name.Key) is { } found ? [found.Place] : [],
        };
    }

    public static IEnumerable<Place> References(Cursor cursor, IEnumerable<ProjectSnapshot> projects, bool withDeclaration) =>
        cursor.Name is { } name
            ? Uses(name.Key, ProjectsSharing(cursor, name.Key, projects)).Where(use => withDeclaration || !use.IsDeclaration).Select(use => use.Place)
            : [];

    /// <summary>The projects in which a key means what it means at the cursor.</summary>
    public static List<ProjectSnapshot> ProjectsSharing(Cursor cursor, SymbolKey key, IEnumerable<ProjectSnapshot> projects)
    {
        var home = NameIndex.FindDeclaration(cursor.Project, key)?.Place.File.Path;
        var others = projects.Where(project => home is not null && project.Project is not null && project.Sees(home));
        return [.. others.Prepend(cursor.Project).DistinctBy(project => project.Project?.Path)];
    }

    public static IEnumerable<Occurrence> Uses(SymbolKey key, IEnumerable<ProjectSnapshot> projects) => projects
        .SelectMany(project => NameIndex.Of(project).All)
        .Where(use => use.Key == key)
        .DistinctBy(use => (use.Place.File.Path, use.Place.Span));

    private static IEnumerable<Designator?> FunctionsIn(Declaration declaration) => declaration switch
    {
        PortSyntax port => [port.Source, port.Setter],
        TaskSyntax task => [.. task.Calls.Select(call => call.Function), .. task.Ports.Select(port => port.Source)],
        ModeSyntax mode => mode.Activities.SelectMany(activity => FunctionsIn(activity.Guard)),
        _ => [],
    };

    private static IEnumerable<Designator?> FunctionsIn(GuardSyntax? guard) => guard switch
    {
        CallGuardSyntax call => [call.Function],
        NotGuardSyntax not => FunctionsIn(not.Operand),
        BinaryGuardSyntax both => [.. FunctionsIn(both.Left), .. FunctionsIn(both.Right)],
        _ => [],
    };
}
