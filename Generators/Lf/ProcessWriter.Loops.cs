using Giotto.Compiler.Lf.Checking;

namespace Giotto.Generators.Lf;

// Each round of a loop costs fuel, and a loop without fuel ends its action, so none starves an interrupt or another process.
// To make that cheap, a loop that only computes keeps its variables and its fuel in C# locals, and a small one pays every few rounds.
internal sealed partial class ProcessWriter
{
    private const int MostCached = 12;
    private const int Unrolling = 4;
    private const int SmallLoop = 64;

    private readonly HashSet<Variable> _everCached = [];

    // Within a loop that only computes, the statements that fill its locals and those that put them back.
    private string _enterLoop = "";
    private string _leaveLoop = "";

    private static bool OnlyComputes(List<Command> parts) =>
        parts.TrueForAll(part =>
            part is Assignment or If or Case or Loop or Return or Primitive { Name: "ASSERT" } && !part.Expressions.Any(ExpressionWriter.Suspends));

    // About the instructions of one round, of which a processor runs four in a unit of fuel.
    private static long Weight(List<Command> parts) =>
        parts.SelectMany(part => part.Expressions)
            .Sum(expression => expression.Parts().Count() + (expression.Type.IsStructured ? expression.Type.Size / 16 : 0));

    private void Repeat(Loop loop)
    {
        var parts = loop.Parts().ToList();
        var beginsCache = _enterLoop.Length == 0 && OnlyComputes(parts);
        if (beginsCache)
        {
            Cache(parts);
        }

        var (start, end, weight) = (_text.NewLabel(), _text.NewLabel(), Weight(parts));
        var rounds = _enterLoop.Length > 0 && weight <= SmallLoop && parts.Count(part => part is Loop) == 1 ? Unrolling : 1;
        _text.Label(start);
        for (var round = 0; round < rounds; round++)
        {
            Write(loop.TestsFirst ? [] : loop.Body);
            _text.Add($"if ({(loop.TestsFirst ? "!" : "")}{Decide(loop.Condition, "holds")}) goto {end};");
            Write(loop.TestsFirst ? loop.Body : []);
        }

        _text.Hidden($"if (({(_enterLoop.Length > 0 ? "fuel" : "t.Fuel")} -= {Math.Min(1_000_000, 1 + (rounds * weight / 4))}) > 0) goto {start};");
        _text.Hidden($"{_leaveLoop}t.Pc = {_text.ResumeAt(start, _enterLoop)}; return;");
        _text.Label(end);
        if (beginsCache)
        {
            _text.Hidden(_leaveLoop.TrimEnd());
            (_enterLoop, _leaveLoop) = ("", "");
            _expressions.Cached.Clear();
        }
    }

    // Nothing else can refer to the frame's own scalars while the loop calls nothing.
    private void Cache(List<Command> parts)
    {
        var variables = parts.SelectMany(part => part.Expressions).SelectMany(expression => expression.Parts()).OfType<VariableUse>()
            .Where(use => use.Variable.Owner == _process && !use.Variable.IsReference && !use.Type.IsStructured)
            .GroupBy(use => use.Variable).OrderByDescending(uses => uses.Count()).Take(MostCached).Select(uses => uses.Key).ToList();
        var written = variables.Intersect(parts.OfType<Assignment>().Select(assignment => assignment.Target.Root!));
        _enterLoop = string.Concat(variables.Select(variable => $"{ExpressionWriter.CacheOf(variable)} = f.{LfNames.Of(variable)}; ")) + "fuel = t.Fuel; ";
        _leaveLoop = string.Concat(written.Select(variable => $"f.{LfNames.Of(variable)} = {ExpressionWriter.CacheOf(variable)}; ")) + "t.Fuel = fuel; ";
        _text.Hidden(_enterLoop.TrimEnd());
        _expressions.Cached.UnionWith(variables);
        _everCached.UnionWith(variables);
    }
}
