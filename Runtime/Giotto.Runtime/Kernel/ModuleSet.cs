namespace Giotto.Kernel;

internal static class ModuleSet
{
    /// <summary>
    /// The modules with all that they import, each once and by name, so that the order
    /// in which they were given never shows.
    /// </summary>
    public static List<ModuleDefinition> Close(IEnumerable<ModuleDefinition> roots)
    {
        var found = new Dictionary<string, ModuleDefinition>();
        var all = new List<ModuleDefinition>(roots);
        for (var index = 0; index < all.Count; index++)
        {
            var module = all[index];
            if (found.TryAdd(module.Name, module))
            {
                all.AddRange(module.Dependencies);
            }
            else if (!found[module.Name].IsSameAs(module))
            {
                throw RunErrors.DuplicateModule(module.Name, Origin(found[module.Name]), Origin(module));
            }
        }

        var modules = new List<ModuleDefinition>(found.Values);
        modules.Sort((first, second) => string.CompareOrdinal(first.Name, second.Name));
        return modules;
    }

    private static string Origin(ModuleDefinition module) => $"'{module.GetType().Assembly.GetName().Name}'";
}
