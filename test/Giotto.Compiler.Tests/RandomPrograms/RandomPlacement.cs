namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Spreads a program over two to four nodes, as far as its sensors and parameters allow.</summary>
internal static class RandomPlacement
{
    public static bool IsPossible(ProgramModel program) => Groups(program).Count > 1;

    /// <summary>An instance that is on its parent's node is named only now and then.</summary>
    public static string[] Choose(ProgramModel program, Random random)
    {
        var nodes = Groups(program)
            .SelectMany((group, index) =>
            {
                var node = index < 2 ? index : random.Next(4);
                return group.Select(module => (module, node));
            })
            .ToDictionary();
        bool IsWithParent(ModuleInstance module) => module.Parent is { } parent && nodes[parent] == nodes[module];

        return
        [
            .. nodes.Where(item => !IsWithParent(item.Key) || random.Next(4) == 0)
                .Select(item => $"{item.Key.Name}:n{item.Value}")
                .OrderBy(_ => random.Next()),
        ];
    }

    /// <summary>The smallest sets of modules that must share a node.</summary>
    private static List<List<ModuleInstance>> Groups(ProgramModel program)
    {
        var modules = ModuleInstance.AllOf(program);
        var groups = modules.ConvertAll(module => new List<ModuleInstance> { module });
        foreach (var module in modules)
        {
            var tied = module.Inseparables().Append(module).ToList();
            var joined = groups.FindAll(group => group.Exists(tied.Contains));
            groups = [.. groups.Except(joined), [.. joined.SelectMany(group => group)]];
        }

        return groups;
    }
}
