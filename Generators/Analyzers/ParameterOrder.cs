using Giotto.Generators.Binding;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Analyzers;

/// <summary>Ports are passed by position, so parameters that have their names in another order get each other's values.</summary>
internal static class ParameterOrder
{
    public static IEnumerable<Diagnostic> Check(IEnumerable<Function> functions) =>
        from function in functions
        where function.Use.Ports.Count > 1 && function.Use.Ports.Count <= function.Method.Parameters.Length
        group function by function.Use.Method into uses
        where !IsUsedBothWays(uses)
        from function in uses
        let order = RightOrder(function)
        where order.Where((source, place) => source != place).Any() && !IsGeneralComparison(function)
        select Report(function, order);

    // Whoever writes both above(a, b) and above(b, a) knows what the order does.
    private static bool IsUsedBothWays(IEnumerable<Function> uses) =>
        uses.Select(use => use.Use.Ports).Distinct()
            .GroupBy(ports => string.Join(",", ports.OrderBy(name => name, StringComparer.Ordinal)))
            .Any(orders => orders.Count() > 1);

    // So does whoever gives less(b, a) to Less(a, b).
    private static bool IsGeneralComparison(Function function) =>
        function.Duty == Duty.Guard && function.Use.Ports.All(name => name.Length == 1);

    // For each place, the parameter that belongs there. Only those move that could take each other's places.
    private static int[] RightOrder(Function function)
    {
        var parameters = function.Method.Parameters;
        var ports = function.Use.Ports;
        int NamesakeOf(int place)
        {
            var here = parameters[place];
            var isUnique = ports.Count(port => CSharpNames.AreAlike(port, ports[place])) == 1;
            var namesake = parameters.Take(ports.Count).FirstOrDefault(other =>
                CSharpNames.AreAlike(other.Name, ports[place])
                && other.Type.IsSameAs(here.Type)
                && (other.RefKind == RefKind.Ref) == (here.RefKind == RefKind.Ref));
            return isUnique && namesake is not null ? namesake.Ordinal : place;
        }

        int[] wishes = [.. parameters.Select((_, place) => place >= ports.Count || parameters[place].Name == ports[place] ? place : NamesakeOf(place))];
        return [.. wishes.Select((wish, place) => IsInCycle(wishes, place) ? wish : place)];
    }

    private static bool IsInCycle(int[] wishes, int start)
    {
        var place = wishes[start];
        for (var steps = 0; place != start && steps < wishes.Length; steps++)
        {
            place = wishes[place];
        }

        return place == start;
    }

    private static Diagnostic Report(Function function, int[] order)
    {
        var ports = function.Use.Ports;
        var first = function.Method.Parameters.First(parameter => order[parameter.Ordinal] != parameter.Ordinal);
        var problem = FunctionErrors.SwappedParameters(
            function.Method.Name,
            string.Join(", ", function.Method.Parameters.Take(ports.Count).Select(parameter => parameter.Name)),
            function.Description,
            string.Join(", ", ports),
            first.Name,
            ports[first.Ordinal]);
        return problem.At(first.Locations[0], string.Join(",", order));
    }
}
