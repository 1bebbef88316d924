using Giotto.Compiler.Diagnostics;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;
using Giotto.Text;

namespace Giotto.Compiler;

/// <summary>Compiles files on disk, as the build task and the command-line tool do.</summary>
internal sealed class FileCompiler
{
    public const string ECodeExtension = ".ecode";

    private const string TdlExtension = ".tdl";
    private const int LargestECode = 256 * 1024 * 1024;

    private readonly List<ParsedTdl> _sources = [];
    private readonly List<ReferencedModule> _references = [];
    private readonly HashSet<string> _paths = [];
    private readonly List<Diagnostic> _diagnostics = [];

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    public bool HasErrors => _diagnostics.Exists(item => item.Problem.IsError);

    /// <summary>Adds a source, or the E code of a module that sources import.</summary>
    public void Add(string path)
    {
        var extension = path[Math.Max(0, path.LastIndexOf('.'))..].ToLowerInvariant();
        if (extension is not (TdlExtension or ECodeExtension))
        {
            _diagnostics.Add(Diagnostic.About(path, ProjectErrors.UnknownFileKind([TdlExtension, ECodeExtension])));
        }
        else if (!_paths.Add(File.Exists(path) ? Path.GetFullPath(path) : path))
        {
            return;
        }
        else if (extension == ECodeExtension)
        {
            if (ReadECode(path, ECodeReader.Read) is { } module)
            {
                _references.Add(new ReferencedModule(module, path));
            }
        }
        else if (SourceReader.Read(path, _diagnostics) is { } source)
        {
            _sources.Add(ParsedTdl.Parse(source));
        }
    }

    /// <summary>Adds a module of a referenced assembly.</summary>
    public void AddReference(string assembly, string contract)
    {
        if (Decode(assembly, () => ModuleContract.Decode(contract)) is { } module)
        {
            _references.Add(new ReferencedModule(module, assembly));
        }
    }

    public T? ReadECode<T>(string path, Func<byte[], T> read)
        where T : class => SourceReader.ReadBytes(path, LargestECode, _diagnostics) is { } bytes ? Decode(path, () => read(bytes)) : null;

    /// <summary>The file name and content of each module's E code, or nothing if there is any error.</summary>
    public IReadOnlyList<(string Name, byte[] Bytes)> Compile()
    {
        var result = TdlCompiler.Compile(_sources, _references);
        _diagnostics.AddRange(result.Diagnostics);
        return HasErrors ? [] : [.. result.Modules.Select(module => (module.Code.Name + ECodeExtension, module.Bytes))];
    }

    /// <summary>Compiles, and writes the files that differ from what the folder holds.</summary>
    /// <returns>The path of each module's file.</returns>
    public IReadOnlyList<string> CompileTo(string folder)
    {
        var paths = new List<string>();
        foreach (var (name, bytes) in Compile())
        {
            paths.Add(Path.Combine(folder, name));
            try
            {
                OutputFile.Replace(paths[^1], bytes);
            }
            catch (Exception error) when (FileErrors.Covers(error))
            {
                _diagnostics.Add(Diagnostic.About(paths[^1], ProjectErrors.CannotWrite(FileErrors.Reason(error, paths[^1]))));
                break;
            }
        }

        return paths;
    }

    private T? Decode<T>(string path, Func<T> decode)
        where T : class
    {
        try
        {
            return decode();
        }
        catch (InvalidDataException error)
        {
            _diagnostics.Add(Diagnostic.About(path, ProjectErrors.BadECode(error.Message)));
            return null;
        }
    }
}
