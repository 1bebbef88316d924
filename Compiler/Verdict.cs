using Giotto.Text;

namespace Giotto.Compiler;

internal enum Safety
{
    Safe,

    /// <summary>Something that the verdict needs was not given.</summary>
    Unknown,

    /// <summary>A test that errs on the safe side failed.</summary>
    Unproven,
    Unsafe,
}

internal sealed record Verdict(Safety Safety, string Reason = "")
{
    public static Verdict Safe { get; } = new(Safety.Safe);

    public IReadOnlyList<string> Tasks { get; init; } = [];

    /// <summary>The processor time that is lacking, in microseconds.</summary>
    public long Missing { get; init; }

    /// <summary>Adds to the reason of a failure what it takes into account.</summary>
    public Verdict Counting(string cause) =>
        Safety == Safety.Safe ? this : this with { Reason = $"{Reason} That counts {cause}." };

    public static string List(IEnumerable<string> names)
    {
        const int MostShown = 6;
        List<string> all = [.. names.Select(name => $"'{name}'")];
        var rest = $"{Wording.Number(all.Count - MostShown + 1)} more";
        return Wording.Join(all.Count > MostShown ? all.Take(MostShown - 1).Append(rest) : all, "and");
    }

    public static Verdict WithoutWcet(IReadOnlyList<string> tasks) =>
        new(Safety.Unknown, $"There is no wcet for {List(tasks)}.") { Tasks = tasks };
}
