using System.Collections.Immutable;
using Giotto.Cli.Projects;
using Giotto.Compiler;
using Giotto.Compiler.Source;

namespace Giotto.Cli.Lsp;

/// <summary>A text that the editor holds. Its URI is spelt as the editor spells it.</summary>
internal sealed record OpenDocument(string Uri, int? Version, SourceFile Source, bool IsFile);

/// <summary>A source, and the project in which it is compiled.</summary>
internal sealed record Document(SourceFile Source, ProjectSnapshot Project);

/// <summary>The open documents at one moment, and their projects with those that these reference.</summary>
internal sealed record WorkspaceState(ImmutableDictionary<string, OpenDocument> Open, IReadOnlyList<ProjectSnapshot> Projects);

/// <summary>The editor's texts over the files on disk. Any thread may call it, and no call compiles anything.</summary>
internal sealed class Workspace
{
    private readonly Lock _lock = new();
    private readonly ProjectLoader _loader;
    private readonly HashSet<string> _roots = new(Folders.PathComparer);
    private readonly Dictionary<string, SourceFile> _texts = new(Folders.PathComparer);
    private ImmutableDictionary<string, OpenDocument> _open = ImmutableDictionary.Create<string, OpenDocument>(Folders.PathComparer);

    public Workspace() => _loader = new ProjectLoader(_texts);

    public void ChangeRoots(IEnumerable<string> added, IEnumerable<string> removed)
    {
        lock (_lock)
        {
            _roots.ExceptWith(removed.Select(Places.PathOf).OfType<string>());
            _roots.UnionWith(added.Select(Places.PathOf).OfType<string>());
        }
    }

    /// <summary>Makes later calls look at the disk again.</summary>
    public void Refresh()
    {
        lock (_lock)
        {
            _loader.Disk.Refresh();
        }
    }

    /// <summary>A text that is no file, or has another extension, is compiled alone in the language that the editor names.</summary>
    public void Open(TextDocument document)
    {
        var file = Places.PathOf(document.Uri);
        var isFile = file is not null && FileCompiler.IsSource(file);
        var extension = FileCompiler.IsSource(document.Uri) ? "" : "." + (document.LanguageId ?? "").Split('-')[^1];
        var path = isFile ? file! : document.Uri + extension.Replace("xgiotto", "xg", StringComparison.Ordinal);
        lock (_lock)
        {
            if (FileCompiler.IsSource(path))
            {
                Set(new OpenDocument(document.Uri, document.Version, new SourceFile(path, document.Text ?? ""), isFile));
                _loader.Disk.Refresh();
            }
        }
    }

    public void Change(ChangeParams edit)
    {
        lock (_lock)
        {
            if (FindOpen(edit.TextDocument.Uri) is { } document)
            {
                var source = edit.ContentChanges.Aggregate(document.Source, Apply);
                Set(document with { Version = edit.TextDocument.Version, Source = source });
            }
        }
    }

    public void Close(string uri)
    {
        lock (_lock)
        {
            if (FindOpen(uri) is { } document)
            {
                _open = _open.Remove(document.Source.Path);
                _texts.Remove(document.Source.Path);
                _loader.Disk.Refresh();
            }
        }
    }

    /// <summary>Null unless the URI is that of an open document or of a timing file on disk.</summary>
    public Document? Find(string uri)
    {
        lock (_lock)
        {
            var path = FindOpen(uri)?.Source.Path ?? Places.PathOf(uri);
            var project = path is not null && FileCompiler.IsSource(path) ? ProjectOf(path) : null;
            return project?.Find(path!) is { } source ? new Document(source, project) : null;
        }
    }

    public WorkspaceState Current()
    {
        lock (_lock)
        {
            var projects = _open.Keys.Order(StringComparer.Ordinal).Select(ProjectOf).Distinct().ToList();
            return new WorkspaceState(_open, [.. projects.Union(projects.SelectMany(project => project.Projects))]);
        }
    }

    /// <summary>The projects of the open documents, and all others in the editor's folders, as the disk has them now.</summary>
    public List<ProjectSnapshot> AllProjects()
    {
        lock (_lock)
        {
            _loader.Disk.Refresh();
            var found = _roots.SelectMany(Folders.SourcesBelow).Where(ProjectFile.IsProject).Select(_loader.Load);
            return [.. Current().Projects.Union(found)];
        }
    }

    public string UriOf(string path) => _open.GetValueOrDefault(path)?.Uri ?? Places.UriOf(path);

    private static SourceFile Apply(SourceFile source, ContentChange change)
    {
        var start = change.Range is null ? 0 : source.OffsetOf(change.Range.Start);
        var end = change.Range is null ? source.Text.Length : Math.Max(start, source.OffsetOf(change.Range.End));
        return new SourceFile(source.Path, source.Text[..start] + change.Text + source.Text[end..]);
    }

    private void Set(OpenDocument document)
    {
        _open = _open.SetItem(document.Source.Path, document);
        _texts[document.Source.Path] = document.Source;
    }

    private OpenDocument? FindOpen(string uri) =>
        _open.GetValueOrDefault(Places.PathOf(uri) ?? "") ?? _open.Values.FirstOrDefault(document => document.Uri == uri);

    private List<string> FilesIn(string folder) => _loader.Disk.Look($"files in {folder}", () => Folders.FilesIn(folder));

    private IEnumerable<string> ProjectsAbove(string path) =>
        Folders.Upwards(Path.GetDirectoryName(path)).SelectMany(FilesIn).Where(ProjectFile.IsProject);

    private ProjectSnapshot ProjectOf(string path)
    {
        if (_open.GetValueOrDefault(path) is { IsFile: false })
        {
            return _loader.LoadLoose(path, [path]);
        }

        // A file outside its project's folder is known as the project's while another of its files is open.
        var candidates = _open.Values.Where(document => document.IsFile).Select(document => document.Source.Path)
            .Order(StringComparer.Ordinal).Prepend(path).SelectMany(ProjectsAbove);
        var owner = candidates.FirstOrDefault(project => _loader.Read(project).Sources.Contains(path, Folders.PathComparer));
        if (owner is not null)
        {
            return _loader.Load(owner);
        }

        var folder = Path.GetDirectoryName(path)!;
        var unsaved = _open.Keys.Where(other => Folders.PathComparer.Equals(Path.GetDirectoryName(other), folder));
        var neighbours = FilesIn(folder).Where(FileCompiler.IsSource).Union(unsaved, Folders.PathComparer);
        return ProjectsAbove(path).Any()
            ? _loader.LoadLoose(path, [path])
            : _loader.LoadLoose(folder, neighbours.Order(StringComparer.Ordinal));
    }
}
