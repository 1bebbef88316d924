using Microsoft.CodeAnalysis.CSharp;

namespace Giotto.Generators;

/// <summary>How the names in timing files become names in C#.</summary>
internal static class CSharpNames
{
    public const string GeneratedNamespace = "Giotto.Generated";

    /// <summary><c>incImpl</c> and <c>inc_impl</c> become <c>IncImpl</c>.</summary>
    public static string Pascal(string name)
    {
        var joined = string.Concat(name.Split('_').Where(part => part.Length > 0).Select(part => char.ToUpperInvariant(part[0]) + part[1..]));
        return SyntaxFacts.IsValidIdentifier(joined) ? joined : name;
    }

    /// <summary>The names to which a name binds, in order of preference.</summary>
    public static IEnumerable<string> Spellings(string name) => new[] { name, Pascal(name) }.Distinct();

    /// <summary>Whether two names differ at most in case and underscores.</summary>
    public static bool AreAlike(string one, string other) =>
        string.Equals(one.Replace("_", ""), other.Replace("_", ""), StringComparison.OrdinalIgnoreCase);

    /// <summary>The name of a generated member: in PascalCase, unless it is all in capitals.</summary>
    public static string Member(string name) => name.Any(char.IsLower) ? Pascal(name) : name;

    public static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) != SyntaxKind.None || name is "record" or "file" or "required" or "scoped" or "extension" ? "@" + name : name;

    public static string Join(IEnumerable<string> parts) => string.Join(".", parts.Select(Escape));

    /// <summary>The parts of a project's root namespace, mended as the templates mend them: <c>my-app</c> gives <c>my_app</c>.</summary>
    public static string[] NamespaceParts(string name) =>
    [
        .. name.Split(['.'], StringSplitOptions.RemoveEmptyEntries)
            .Select(part => new string([.. part.TrimStart('@').Select(c => SyntaxFacts.IsIdentifierPartCharacter(c) ? c : '_')]))
            .Select(part => SyntaxFacts.IsValidIdentifier(part) ? part : "_" + part),
    ];

    /// <summary>A name for a module's helper types that no other module can have.</summary>
    public static string Flat(string module) => module.Replace("_", "_1").Replace('.', '_');

    public static string Definition(string module) => $"global::{GeneratedNamespace}.{Flat(module)}Definition";
}
