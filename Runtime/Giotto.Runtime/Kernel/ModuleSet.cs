namespace Giotto.Kernel;

internal static class ModuleSet
{
    /// <summary>The modules with all that they import, each once, by name, so that the order in which they were given never shows.</summary>
    public static List<ModuleDefinition> Close(IEnumerable<ModuleDefinition> roots)
    {
        var found = new SortedDictionary<string, ModuleDefinition>(StringComparer.Ordinal);
        for (var pending = new Queue<ModuleDefinition>(roots); pending.TryDequeue(out var module);)
        {
            if (found.TryAdd(module.Name, module))
            {
                foreach (var import in module.Dependencies)
                {
                    pending.Enqueue(import);
                }
            }
            else if (!found[module.Name].IsSameAs(module))
            {
                throw RunErrors.DuplicateModule(module.Name, Origin(found[module.Name]), Origin(module));
            }
        }

        return [.. found.Values];
    }

    private static string Origin(ModuleDefinition module) => $"'{module.GetType().Assembly.GetName().Name}'";
}
