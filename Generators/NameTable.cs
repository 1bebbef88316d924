namespace Giotto.Generators;

/// <summary>The names in one C# scope.</summary>
internal sealed class NameTable(IEnumerable<string> taken)
{
    private readonly HashSet<string> _taken = [.. taken];

    /// <summary>The first of the choices that is free, or else the first with underscores after it.</summary>
    public string Claim(params string[] choices)
    {
        var name = choices.FirstOrDefault(choice => !_taken.Contains(choice)) ?? choices[0];
        while (!_taken.Add(name))
        {
            name += "_";
        }

        return CSharpNames.Escape(name);
    }

    /// <summary>For names that users never type.</summary>
    public string ClaimNumbered(string name) => Claim(_taken.Contains(name) ? $"{name}{_taken.Count}" : name);
}
