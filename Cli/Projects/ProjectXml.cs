using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Cli.Projects;

/// <summary>
/// The properties and items of a project and of the Directory.Build files above it. MSBuild is not asked, since it
/// takes seconds and runs the project's code. So imports are not followed, and a condition holds only if it is one
/// comparison that is true.
/// </summary>
internal sealed partial class ProjectXml
{
    private readonly Dictionary<string, string> _properties = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(string File, XElement Root)> _files = [];

    public ProjectXml(string path)
    {
        var folder = Path.GetDirectoryName(path)!;
        string? Nearest(string name) => Folders.Upwards(folder).Select(above => Path.Combine(above, name)).FirstOrDefault(File.Exists);

        _properties["MSBuildProjectDirectory"] = folder;
        _properties["MSBuildProjectName"] = Path.GetFileNameWithoutExtension(path);
        foreach (var file in new[] { Nearest("Directory.Build.props"), path, Nearest("Directory.Build.targets") }.OfType<string>())
        {
            Load(file);
        }

        foreach (var (file, property) in ChildrenOf("PropertyGroup"))
        {
            _properties[property.Name.LocalName] = Expand(property.Value.Trim(), file);
        }
    }

    public List<Diagnostic> Problems { get; } = [];

    /// <summary>Equal for equal projects.</summary>
    public string Text => string.Concat(_files.Select(file => file.Root.ToString(SaveOptions.DisableFormatting)));

    /// <summary>Null if it is not set, or is empty.</summary>
    public string? Property(string name) => _properties.GetValueOrDefault(name) is { Length: > 0 } value ? value : null;

    /// <summary>The items of a type. Each gives the value of an attribute or of metadata, or an empty string.</summary>
    public IEnumerable<Func<string, string>> Items(string type) =>
        from item in ChildrenOf("ItemGroup")
        where item.Element.Name.LocalName.Equals(type, StringComparison.OrdinalIgnoreCase)
        select (Func<string, string>)(name => Expand(ValueOf(item.Element, name), item.File));

    private static string ValueOf(XElement item, string name) =>
        (item.Attribute(name)?.Value ?? item.Element(item.Name.Namespace + name)?.Value ?? "").Trim();

    [GeneratedRegex(@"\$\((\w+)\)")]
    private static partial Regex PropertyUse();

    [GeneratedRegex(@"^\s*'([^']*)'\s*([=!])=\s*'([^']*)'\s*$")]
    private static partial Regex Comparison();

    private void Load(string file)
    {
        try
        {
            using var stream = File.OpenRead(file);
            using var reader = XmlReader.Create(stream);
            _files.Add((file, XElement.Load(reader)));
        }
        catch (Exception error) when (error is XmlException || FileErrors.Covers(error))
        {
            Problems.Add(Diagnostic.About(file, ProjectErrors.CannotRead(FileErrors.Reason(error, file))));
        }
    }

    // Lazy, so that each condition sees the properties before it.
    private IEnumerable<(string File, XElement Element)> ChildrenOf(string kind) =>
        from file in _files
        from parent in file.Root.Elements()
        where parent.Name.LocalName == kind && Holds(parent, file.File)
        from child in parent.Elements()
        where Holds(child, file.File)
        select (file.File, child);

    private bool Holds(XElement element, string file)
    {
        if (element.Attribute("Condition") is not { } condition)
        {
            return true;
        }

        var parts = Comparison().Match(condition.Value);
        var isEqual = Expand(parts.Groups[1].Value, file).Equals(Expand(parts.Groups[3].Value, file), StringComparison.OrdinalIgnoreCase);
        return parts.Success && isEqual == (parts.Groups[2].Value == "=");
    }

    private string Expand(string text, string file) => PropertyUse().Replace(text, use => use.Groups[1].Value switch
    {
        "MSBuildThisFileDirectory" => Path.GetDirectoryName(file) + "/",
        var name => Property(name) ?? "",
    });
}
