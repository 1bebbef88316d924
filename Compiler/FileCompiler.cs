using Giotto.Compiler.Diagnostics;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Compiler.XGiotto;
using Giotto.ECode;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler;

/// <summary>Compiles files on disk, as the build task and the command-line tool do.</summary>
internal sealed class FileCompiler(bool allowsRaces = false)
{
    public const string ECodeExtension = ".ecode";

    private const string TdlExtension = ".tdl";
    private const string XgExtension = ".xg";
    private const int LargestECode = 256 * 1024 * 1024;

    private readonly List<ParsedFile<ModuleSyntax>> _modules = [];
    private readonly List<CompiledProgram> _programs = [];
    private readonly List<ReferencedModule> _references = [];
    private readonly Dictionary<string, string> _referencedNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _paths = [];
    private readonly List<Diagnostic> _diagnostics = [];

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    /// <summary>What <see cref="Compile"/> made of the TDL sources.</summary>
    public IReadOnlyList<CompiledModule> Modules { get; private set; } = [];

    public IReadOnlyList<CompiledProgram> Programs => _programs;

    public IEnumerable<ECodeModule> References => _references.Select(reference => reference.Interface);

    /// <summary>The names of the xGiotto programs that were added as E code.</summary>
    public List<string> ReferencedPrograms { get; } = [];

    public bool HasErrors => _diagnostics.Exists(item => item.Problem.IsError);

    /// <summary>Adds a source, or the E code of a module that sources import.</summary>
    public void Add(string path)
    {
        var extension = path[Math.Max(0, path.LastIndexOf('.'))..].ToLowerInvariant();
        if (extension is not (TdlExtension or XgExtension or ECodeExtension))
        {
            _diagnostics.Add(Diagnostic.About(path, ProjectErrors.UnknownFileKind([TdlExtension, XgExtension, ECodeExtension])));
        }
        else if (!_paths.Add(File.Exists(path) ? Path.GetFullPath(path) : path))
        {
            return;
        }
        else if (extension == ECodeExtension)
        {
            AddDecoded(path, ReadECode(path));
        }
        else if (SourceReader.Read(path, _diagnostics) is { } source)
        {
            Add(source, isProgram: extension == XgExtension);
        }
    }

    /// <summary>Adds a module of a referenced assembly. One without a contract cannot be imported, and only takes its name.</summary>
    public void AddReference(string assembly, string name, string contract)
    {
        _referencedNames[name] = assembly;
        if (contract.Length > 0 && Decode(assembly, () => ModuleContract.Decode(contract)) is { } module)
        {
            _references.Add(new ReferencedModule(module, assembly));
        }
    }

    /// <summary>Adds the whole E code of a module that an assembly carries.</summary>
    public void AddECode(string assembly, byte[] bytes) => AddDecoded(assembly, Decode(assembly, bytes));

    /// <summary>An <see cref="ECodeModule"/> or an <see cref="XModule"/>, or null after an error.</summary>
    public object? ReadECode(string path) => SourceReader.ReadBytes(path, LargestECode, _diagnostics) is { } bytes
        ? Decode(path, bytes)
        : null;

    /// <summary>The file name and content of each module's E code, or nothing if there is any error.</summary>
    public IReadOnlyList<(string Name, byte[] Bytes)> Compile()
    {
        var result = TdlCompiler.Compile(_modules, _references);
        _diagnostics.AddRange(result.Diagnostics);
        Modules = result.Modules;
        ReportSharedNames();
        return HasErrors ? [] :
        [
            .. result.Modules.Select(module => (module.Code.Name + ECodeExtension, module.Bytes)),
            .. _programs.Select(program => (program.Code.Name + ECodeExtension, XCodeWriter.Write(program.Code))),
        ];
    }

    /// <summary>Compiles programs that are to run with no C#, and reports what needs it.</summary>
    public IReadOnlyList<XModule> CompileToRun()
    {
        ReportSharedNames();
        _diagnostics.AddRange(_modules.Select(module => module.File.Path)
            .Concat(_paths.Where(path => path.EndsWith(ECodeExtension, StringComparison.OrdinalIgnoreCase)))
            .Select(path => Diagnostic.About(path, ProjectErrors.CannotRun())));
        _diagnostics.AddRange(_programs.SelectMany(program => program.Model.Functions.GroupBy(function => function.Name)
            .Select(uses => new Diagnostic(program.Model.File, uses.First().Span, XgErrors.NeedsProject(uses.Key)))));
        return HasErrors ? [] : [.. _programs.Select(program => program.Code)];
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

    private void Add(SourceFile source, bool isProgram)
    {
        if (isProgram)
        {
            var result = XgCompiler.Compile(source, allowsRaces);
            _diagnostics.AddRange(result.Diagnostics);
            _programs.AddRange(result.Program is { } program ? [program] : []);
        }
        else
        {
            _modules.Add(TdlCompiler.Parse(source));
        }
    }

    // The TDL compiler finds the names that its own modules share.
    private void ReportSharedNames()
    {
        var origins = new Dictionary<string, string>(_referencedNames, StringComparer.OrdinalIgnoreCase);
        foreach (var module in _modules.Where(module => module.Root is not null))
        {
            var name = module.Root!.Name;
            if (_referencedNames.TryGetValue(name.Text, out var assembly)
                && !_references.Exists(reference => reference.Origin == assembly && IsNamed(reference, name.Text)))
            {
                _diagnostics.Add(new Diagnostic(module.File, name.Span, ProjectErrors.DuplicateModule(name.Text, assembly, module.File.Path)));
            }

            origins[name.Text] = module.File.Path;
        }

        foreach (var program in _programs.Select(program => program.Model))
        {
            if (origins.TryGetValue(program.Name, out var first))
            {
                _diagnostics.Add(new Diagnostic(program.File, program.Syntax.Name.Span, ProjectErrors.DuplicateModule(program.Name, first, program.File.Path)));
            }

            origins[program.Name] = program.File.Path;
        }
    }

    private static bool IsNamed(ReferencedModule reference, string name) => string.Equals(reference.Interface.Name, name, StringComparison.OrdinalIgnoreCase);

    private void AddDecoded(string origin, object? code)
    {
        _references.AddRange(code is ECodeModule module ? [new ReferencedModule(module, origin)] : []);
        ReferencedPrograms.AddRange(code is XModule program ? [program.Name] : []);
    }

    private object? Decode(string path, byte[] bytes) =>
        Decode<object>(path, () => XCodeReader.Recognizes(bytes) ? XCodeReader.Read(bytes) : ECodeReader.Read(bytes));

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
