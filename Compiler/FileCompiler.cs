using Giotto.Compiler.Easm;
using Giotto.Compiler.Lf;
using Giotto.Compiler.Lf.Checking;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Compiler.XGiotto;
using Giotto.Diagnostics;
using Giotto.Easm;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler;

/// <summary>Compiles files on disk, as the build task and the command-line tool do.</summary>
internal sealed class FileCompiler
{
    public const string ECodeExtension = ".ecode";

    private static readonly Dictionary<string, Action<FileCompiler, SourceFile>> Languages = new()
    {
        [".tdl"] = (compiler, source) => compiler._modules.Add(compiler.Once(source, TdlCompiler.Parse)),
        [".xg"] = (compiler, source) => compiler.AddXGiotto(source),
        [".easm"] = (compiler, source) => compiler.AddEasm(source),
        [".lf"] = (compiler, source) => compiler._lfFiles.Add(compiler.Once(source, Lf.Syntax.ModuleGrammar.Parse)),
    };

    private readonly List<ParsedFile<ModuleSyntax>> _modules = [];
    private readonly List<CompiledProgram> _programs = [];
    private readonly List<CompiledMachine> _machines = [];
    private readonly List<ParsedFile<Lf.Syntax.ModuleSyntax>> _lfFiles = [];
    private readonly HashSet<string> _paths = [];
    private readonly List<Diagnostic> _diagnostics = [];
    private readonly bool _allowsRaces;

    public FileCompiler(bool allowsRaces = false) => (_allowsRaces, References) = (allowsRaces, new ReferenceSet(_diagnostics));

    public static IEnumerable<string> Extensions => Languages.Keys;

    /// <summary>Whether the sources have compiled before, so that their searches for races and faults can be left out.</summary>
    public bool TrustsSources { get; init; }

    /// <summary>Whether C# will be generated for every language, and not only for LF.</summary>
    public bool BuildsGlue { get; init; }

    /// <summary>Whether likely mistakes are among its diagnostics. A build leaves those to the generator.</summary>
    public bool ReportsMistakes { get; init; }

    /// <summary>Shared by compilers with equal settings, so that they do not read an unchanged source again.</summary>
    public SourceCache? Cache { get; init; }

    /// <summary>Whether to note what each name in TDL means, for an editor.</summary>
    public bool RecordsMeanings { get; init; }

    /// <summary>The TDL modules as they were checked, with or without errors, if meanings are recorded.</summary>
    public IReadOnlyList<Tdl.Checking.ModuleUnit> Units { get; private set; } = [];

    public ReferenceSet References { get; }

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    /// <summary>What <see cref="Compile"/> made of the TDL sources.</summary>
    public IReadOnlyList<CompiledModule> Modules { get; private set; } = [];

    public IReadOnlyList<CompiledProgram> Programs => _programs;

    /// <summary>The E machine programs of the sources.</summary>
    public IEnumerable<EModule> OwnMachines => _machines.Select(machine => machine.Code);

    /// <summary>The E machine programs, from sources and from E code.</summary>
    public List<EModule> Machines => [.. OwnMachines, .. References.Machines];

    /// <summary>What was made of the LF sources. They become C#, and have no E code.</summary>
    public IReadOnlyList<LfModule> LfModules { get; private set; } = [];

    public bool HasErrors => _diagnostics.Exists(item => item.Problem.IsError);

    public static bool IsSource(string path) => Languages.ContainsKey(ExtensionOf(path));

    public static string ExtensionOf(string path) => path[Math.Max(0, path.LastIndexOf('.'))..].ToLowerInvariant();

    /// <summary>Adds a problem that was met on the way to the sources.</summary>
    public void Report(Diagnostic diagnostic) => _diagnostics.Add(diagnostic);

    /// <summary>Adds a source, or the E code of a module that sources import.</summary>
    public void Add(string path)
    {
        var extension = ExtensionOf(path);
        if (extension != ECodeExtension && !Languages.ContainsKey(extension))
        {
            _diagnostics.Add(Diagnostic.About(path, ProjectErrors.UnknownFileKind([.. Languages.Keys, ECodeExtension])));
        }
        else if (!_paths.Add(File.Exists(path) ? Path.GetFullPath(path) : path))
        {
            return;
        }
        else if (extension == ECodeExtension)
        {
            References.AddFile(path);
        }
        else if (SourceReader.Read(path, _diagnostics) is { } source)
        {
            Add(source);
        }
    }

    /// <summary>Adds a source whose extension is that of a language.</summary>
    public void Add(SourceFile source) => Languages[ExtensionOf(source.Path)](this, source);

    /// <summary>The file name and content of each module's E code, or nothing if there is any error.</summary>
    public IReadOnlyList<(string Name, byte[] Bytes)> Compile()
    {
        var result = TdlCompiler.Compile(_modules, References.Tdl, RecordsMeanings);
        _diagnostics.AddRange(result.Diagnostics);
        _diagnostics.AddRange(ReportsMistakes ? result.Modules.SelectMany(module => module.Warnings) : []);
        Modules = result.Modules;
        Units = result.Units;
        CheckTogether();
        return HasErrors ? [] :
        [
            .. result.Modules.Select(module => (module.Code.Name + ECodeExtension, module.Bytes)),
            .. _programs.Select(program => (program.Code.Name + ECodeExtension, XCodeWriter.Write(program.Code))),
            .. _machines.Select(machine => (machine.Code.Name + ECodeExtension, EasmFile.Write(machine.Code))),
        ];
    }

    /// <summary>Compiles programs that are to run with no C#, and reports what needs it.</summary>
    public void CompileToRun()
    {
        CheckTogether();
        _diagnostics.AddRange(_modules.Select(module => module.File.Path)
            .Concat(_paths.Where(path => path.EndsWith(ECodeExtension, StringComparison.OrdinalIgnoreCase)))
            .Select(path => Diagnostic.About(path, ProjectErrors.CannotRun())));
        _diagnostics.AddRange(_programs.SelectMany(program => program.Model.Functions.GroupBy(function => function.Name)
            .Select(uses => new Diagnostic(program.Model.File, uses.First().Span, XgErrors.NeedsProject(uses.Key)))));
        _diagnostics.AddRange(_machines.SelectMany(machine => machine.Code.Functions.Zip(machine.FunctionSpans, (function, span) => (function, span))
            .Where(use => use.function.Kind == EFunctionKind.Predicate || (use.function.IsExternal && use.function.Writes.Count > 0))
            .Select(use => new Diagnostic(machine.File, use.span, EasmErrors.NeedsProject(use.function.Name)))));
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

    private T Once<T>(SourceFile source, Func<SourceFile, T> step)
        where T : class => Cache is null ? step(source) : Cache.Get(source, step);

    private void AddXGiotto(SourceFile source)
    {
        var result = Once(source, file => TrustsSources ? XgCompiler.Translate(file) : XgCompiler.Compile(file, _allowsRaces));
        _diagnostics.AddRange(result.Diagnostics);
        _programs.AddRange(result.Program is { } program ? [program] : []);
    }

    private void AddEasm(SourceFile source)
    {
        var result = Once(source, file => EasmCompiler.Compile(file, verifies: !TrustsSources));
        _diagnostics.AddRange(result.Diagnostics);
        _machines.AddRange(result.Machine is { } machine ? [machine] : []);
    }

    private void CheckTogether()
    {
        var lf = LfCompiler.Compile(_lfFiles, References.LfSources);
        _diagnostics.AddRange(lf.Diagnostics);
        LfModules = lf.Modules;
        ReportSharedNames();
        var glue = Modules.Select(ClassSizes.Check).Concat(_programs.Select(ClassSizes.Check)).Concat(_machines.Select(ClassSizes.Check));
        _diagnostics.AddRange(LfModules.Select(ClassSizes.Check).Concat(BuildsGlue ? glue : []).OfType<Diagnostic>());

        // Machines of other projects are composed with these when they are loaded.
        foreach (var (code, port, problem) in InterfaceRules.Compose(_machines.Select(machine => machine.Code)
            .GroupBy(code => code.Name).Select(same => same.First())))
        {
            var machine = _machines.Find(machine => machine.Code.Name == code.Name);
            _diagnostics.Add(new Diagnostic(machine.File, machine.PortSpans[port], problem));
        }
    }

    // The TDL compiler finds the names that its own modules share.
    private void ReportSharedNames()
    {
        var origins = new Dictionary<string, string>(References.Assemblies, StringComparer.OrdinalIgnoreCase);
        foreach (var module in _modules.Where(module => module.Root is not null))
        {
            var name = module.Root!.Name;
            if (References.Assemblies.TryGetValue(name.Text, out var assembly)
                && !References.Tdl.Exists(reference => reference.Origin == assembly && IsNamed(reference, name.Text)))
            {
                _diagnostics.Add(new Diagnostic(module.File, name.Span, ProjectErrors.DuplicateModule(name.Text, assembly, module.File.Path)));
            }

            origins[name.Text] = module.File.Path;
        }

        foreach (var (name, file, span) in _programs.Select(program => (program.Code.Name, program.Model.File, program.Model.Syntax.Name.Span))
            .Concat(_machines.Select(machine => (machine.Code.Name, machine.File, machine.NameSpan)))
            .Concat(_lfFiles.Where(file => file.Root is not null).Select(file => (file.Root!.Name.Text, file.File, file.Root.Name.Span))))
        {
            if (origins.TryGetValue(name, out var first))
            {
                _diagnostics.Add(new Diagnostic(file, span, ProjectErrors.DuplicateModule(name, first, file.Path)));
            }

            origins[name] = file.Path;
        }
    }

    private static bool IsNamed(ReferencedModule reference, string name) => string.Equals(reference.Interface.Name, name, StringComparison.OrdinalIgnoreCase);
}
