using Giotto.ECode;
using Giotto.Tdl;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>The rules on instances that need all modules together.</summary>
internal static class TemplateRules
{
    /// <summary>Reports the instances by which a template would contain itself.</summary>
    public static void ReportRecursion(List<ModuleUnit> units)
    {
        var endless = Endless(units);
        DeclaredInstance? Next(ModuleScope scope) => endless[scope].Declarations.Instances
            .FirstOrDefault(instance => TemplateOf(instance) is { } template && endless.ContainsKey(template));

        // Each of these has an instance of another, so every walk among them ends in a cycle.
        HashSet<ModuleScope> visited = [];
        foreach (var start in endless.Keys)
        {
            List<ModuleScope> walk = [];
            var scope = start;
            for (; visited.Add(scope); scope = TemplateOf(Next(scope)!)!)
            {
                walk.Add(scope);
            }

            if (walk.Contains(scope))
            {
                var cycle = walk.Skip(walk.IndexOf(scope)).Append(scope).Select(step => step.Name);
                endless[scope].Diagnostics.Report(Next(scope)!.Syntax.Template.Span, InstanceErrors.Recursive(cycle));
            }
        }
    }

    /// <summary>Expands all instances, and reports what is wrong with their values, their number or their names.</summary>
    public static void CheckInstances(Dictionary<ModuleUnit, CompiledModule> compiled, IEnumerable<ECodeModule> references)
    {
        Dictionary<string, ECodeModule> byName = [];
        foreach (var code in references.Concat(compiled.Values.Select(module => module.Code)))
        {
            byName[code.Name] = code;
        }

        var tree = new ModuleTree(name => byName.TryGetValue(name, out var code) ? code : null);
        foreach (var unit in compiled.Keys.Where(unit => !unit.Scope.IsTemplate && unit.Instances.Count > 0))
        {
            var first = tree.All.Count;
            foreach (var (id, problem) in tree.Add(compiled[unit].Code, []))
            {
                unit.Diagnostics.Report(unit.Declarations.Instances[id].Syntax.Name.Span, problem);
            }

            foreach (var instance in tree.All.Skip(first + 1).Where(instance => byName.ContainsKey(instance.Name)))
            {
                unit.Diagnostics.Report(unit.Syntax.Name.Span, InstanceErrors.NameTaken(instance.Name));
            }
        }
    }

    private static ModuleScope? TemplateOf(DeclaredInstance instance) => instance.Symbol.Template?.Module;

    // What is left after taking away, again and again, each module none of whose templates are left.
    private static Dictionary<ModuleScope, ModuleUnit> Endless(List<ModuleUnit> units)
    {
        var left = units.ToDictionary(unit => unit.Scope);
        var edges = units.SelectMany(unit => unit.Declarations.Instances.Select(TemplateOf).Distinct()
            .Where(template => template is not null && left.ContainsKey(template))
            .Select(template => (User: unit.Scope, Template: template!))).ToList();
        var users = edges.ToLookup(edge => edge.Template, edge => edge.User);
        var open = edges.GroupBy(edge => edge.User).ToDictionary(group => group.Key, group => group.Count());
        for (var done = new Stack<ModuleScope>(left.Keys.Except(open.Keys)); done.Count > 0;)
        {
            var scope = done.Pop();
            left.Remove(scope);
            foreach (var user in users[scope].Where(user => --open[user] == 0))
            {
                done.Push(user);
            }
        }

        return left;
    }
}
