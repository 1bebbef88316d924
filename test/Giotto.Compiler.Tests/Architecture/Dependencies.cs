using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Giotto.Compiler.Tests.Architecture;

internal sealed record Dependency(SourceType From, SourceType To)
{
    public override string ToString() => $"{From} names {To}";
}

/// <summary>
/// Which types of some projects name which. A nested type counts as the type around it. The compiler copies the value
/// of a constant or of an enum's member, so the mere use of one does not show.
/// </summary>
internal sealed class Dependencies
{
    /// <param name="projects">The folder of each project's sources, and the file of its assembly.</param>
    public Dependencies(params (string Sources, string Assembly)[] projects)
    {
        Types = [.. projects.SelectMany(project => SourceType.In(project.Sources))];
        var loader = new ArchLoader();
        foreach (var (_, assembly) in projects)
        {
            loader.LoadFilteredDirectory(Path.GetDirectoryName(assembly)!, Path.GetFileName(assembly));
        }

        var compiled = loader.Build().Types.ToList();
        var missing = Types.Select(type => type.FullName).Except(compiled.Select(type => type.FullName));
        Assert.AreEqual("", string.Join(' ', missing), "These types have sources, but are not in the assemblies.");

        var declared = Types.ToLookup(type => type.FullName);
        var names = compiled.SelectMany(NamedBy, (type, target) => (User: type.FullName, Used: target))
            .Concat(projects.SelectMany(project => HiddenUses.In(project.Assembly)));
        var all =
            from pair in names
            from user in declared[Outermost(pair.User)]
            from used in declared[Outermost(pair.Used)]
            where user != used
            select new Dependency(user, used);
        All = [.. all.Distinct().OrderBy(dependency => dependency.ToString(), StringComparer.Ordinal)];
    }

    public IReadOnlyList<SourceType> Types { get; }

    public IReadOnlyList<Dependency> All { get; }

    /// <param name="projects">Each project's folder in this repository, and any type of its assembly.</param>
    public static Dependencies Of(params (string Folder, System.Type AnyType)[] projects) => new(
        [.. projects.Select(project => (Repository.PathOf(project.Folder), project.AnyType.Assembly.Location))]);

    private static string Outermost(string fullName) => fullName.Split('+', '[', '&', '*')[0];

    private static IEnumerable<string> NamedBy(IType type) =>
        type.Dependencies.SelectMany(dependency => Names(dependency.Target, dependency.TargetGenericArguments));

    // A type parameter is named after its declarer, which is not thereby used.
    private static IEnumerable<string> Names(IType type, IEnumerable<GenericArgument> arguments) =>
        type.IsGenericParameter
            ? []
            : [type.FullName, .. arguments.SelectMany(item => Names(item.Type, item.GenericArguments))];
}
