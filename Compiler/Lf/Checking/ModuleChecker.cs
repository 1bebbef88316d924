using System.Text;
using Giotto.Compiler.Lf.Syntax;
using Giotto.Compiler.Parsing;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Lf;

namespace Giotto.Compiler.Lf.Checking;

internal static class ModuleChecker
{
    /// <param name="syntax">A module without syntax errors.</param>
    /// <param name="imports">What each name in its IMPORT stands for.</param>
    /// <param name="diagnostics">Those of its file.</param>
    public static LfModule Check(ModuleSyntax syntax, IReadOnlyList<LfModule> imports, DiagnosticBag diagnostics)
    {
        var module = new LfModule(syntax.Name.Text, diagnostics.File) { Span = syntax.Name.Span };
        module.Processes.Add(new Process(module.Name, module, null) { Span = module.Span, End = new Site(syntax.Main.End.Span) });
        module.Imports.AddRange(imports.Where(import => import.Processes.Count > 0).Distinct());
        var scope = new Scope(module.Main, null, diagnostics);
        foreach (var (import, name) in imports.Zip(syntax.Imports, (import, name) => (import, name)))
        {
            scope.Declare(import, name.Span);
        }

        new DeclarationChecker(scope).Check(syntax.Main);
        List<Process> ordered = [.. module.Processes.OrderBy(process => process.Depth > 0).ThenBy(process => !process.IsExported)];
        module.Processes.Clear();
        module.Processes.AddRange(ordered);
        Enumerable.Range(0, ordered.Count).ToList().ForEach(id => ordered[id].Id = id);
        SharingRules.Check(module, diagnostics);
        ApplyPragmas(module, syntax.Pragmas, diagnostics);
        module.Key = Fnv.Checksum(Encoding.UTF8.GetBytes(string.Join("\n", Interface(module))));
        return module;
    }

    // A mark belongs to the next wait or call in the text.
    private static void ApplyPragmas(LfModule module, IReadOnlyList<Token> pragmas, DiagnosticBag diagnostics)
    {
        var places = module.Processes.SelectMany(process => process.Body.SelectMany(command => command.Parts())
            .SelectMany(IEnumerable<(int Start, Site? Site)> (command) => command switch
            {
                Select select => select.Guards.Select(guard => guard.Message.Span.Start).Append(select.Span.Start).Select(start => (start, (Site?)select.Site)),
                Message message => [(message.Span.Start, message.Site)],
                Start { Creates: false } call => [(call.Span.Start, null)],
                _ => [],
            })
            .Append((Start: process.End.Span.Start, Site: process.Depth > 0 ? process.End : null)))
            .OrderBy(place => place.Start).ToList();
        var next = 0;
        foreach (var pragma in pragmas)
        {
            if (pragma.Text.StartsWith("(*$RANGE", StringComparison.Ordinal))
            {
                module.Ranges.Add(pragma.Text["(*$RANGE".Length..^2].Trim());
                diagnostics.Report(pragma.Span, InputRange.Parse(module.Ranges[^1]) is null ? LfErrors.BadRange() : null);
                continue;
            }

            while (next < places.Count && places[next].Start < pragma.Span.Start)
            {
                next++;
            }

            var site = places.ElementAtOrDefault(next).Site;
            site?.IsIdle = true;
            diagnostics.Report(pragma.Span, site is null && !diagnostics.HasErrors ? LfErrors.IdleWithoutWait() : null);
        }
    }

    // All that is compiled into an importer: constants, the layout of types, and the order of ports, processes and parameters.
    private static IEnumerable<string> Interface(LfModule module)
    {
        var (seen, pending) = (new HashSet<LfType>(), new Queue<LfType>());
        string Mention(LfType type)
        {
            if (seen.Add(type))
            {
                pending.Enqueue(type);
            }

            return $"{type.Module}.{type.Name}";
        }

        string List(IEnumerable<Variable> variables) =>
            string.Join(",", variables.Select(item => $"{item.Name}{(item.IsReference ? "&" : ":")}{Mention(item.Type)}"));
        yield return List(module.Main.Stored.Where(port => port.IsExported));
        foreach (var member in module.Members.Values.Where(member => member.IsExported).OrderBy(member => member.Name, StringComparer.Ordinal))
        {
            yield return member.Name + member switch
            {
                NamedValue { Value: var value } =>
                    FormattableString.Invariant($"={(value as Constant)?.Value}{(value as TextValue)?.Value}:{Mention(value.Type)}"),
                NamedType named => $"={Mention(named.Type)}",
                Process process => $"#{process.Id}({List(process.Parameters.Concat(process.Result is null ? [] : [process.Result]))}){process.Effect is null}",
                _ => "",
            };
        }

        while (pending.Count > 0 && pending.Dequeue() is var type)
        {
            yield return $"{Mention(type)}={type.Length} " + string.Join(",", [
                .. type.Element is null ? [] : new[] { Mention(type.Element) },
                .. type.Fields.Select(field => $"{field.Name}:{Mention(field.Type)}"),
                .. type.Symbols.Select(symbol => $"{symbol.Name}({string.Join(",", symbol.Values.Select(Mention))})")]);
        }
    }
}
