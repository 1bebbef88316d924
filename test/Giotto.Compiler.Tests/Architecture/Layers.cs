namespace Giotto.Compiler.Tests.Architecture;

/// <summary>
/// Rows of folders from the highest to the lowest, where a folder may name only itself and the folders of lower rows.
/// "" is the project's root. A folder that is not listed belongs to the nearest listed one around it, other than the root.
/// </summary>
internal sealed class Layers(params string[][] rows)
{
    /// <returns>
    /// A line for each pair of types that breaks the rule, and for each folder that is unlisted or empty.
    /// </returns>
    public IEnumerable<string> Violations(Dependencies dependencies)
    {
        var unlisted = dependencies.Types.Where(type => FolderOf(type) is null).Select(type => type.Folder).Distinct();
        var empty = rows.SelectMany(row => row).Except(dependencies.Types.Select(FolderOf));
        var upward =
            from dependency in dependencies.All
            let user = FolderOf(dependency.From)
            let used = FolderOf(dependency.To)
            where user is not null && used is not null && user != used && RowOf(used) <= RowOf(user)
            select $"'{user}' may not name '{used}': {dependency}.";
        return
        [
            .. unlisted.Select(folder => $"'{folder}' is in no row."),
            .. empty.Select(folder => $"'{folder}' has no types."),
            .. upward.Order(StringComparer.Ordinal),
        ];
    }

    public void Check(Dependencies dependencies)
    {
        var violations = Violations(dependencies).ToList();
        Assert.IsEmpty(violations, string.Join('\n', violations));
    }

    private string? FolderOf(SourceType type) =>
        rows.SelectMany(row => row).Where(type.IsIn).MaxBy(folder => folder.Length);

    private int RowOf(string folder) => Array.FindIndex(rows, row => row.Contains(folder));
}
