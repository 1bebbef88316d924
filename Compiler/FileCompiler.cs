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
using Giotto.ECode;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler;

/// <summary>Compiles files on disk, as the build task and the command-line tool do.</summary>
internal sealed class FileCompiler(bool allowsRaces = false)
{
    public const string ECodeExtension = ".ecode";

    private static readonly Dictionary<string, Action<FileCompiler, SourceFile>> Languages = new()
    {
        [".tdl"] = (compiler, source) => compiler._modules.Add(TdlCompiler.Parse(source)),
        [".xg"] = (compiler, source) => compiler.AddXGiotto(source),
        [".easm"] = (compiler, source) => compiler.AddEasm(source),
        [".lf"] = (compiler, source) => compiler._lfFiles.Add(Lf.Syntax.ModuleGrammar.Parse(source)),
    };

    private readonly List<ParsedFile<ModuleSyntax>> _modules = [];
    private readonly List<CompiledProgram> _programs = [];
    private readonly List<CompiledMachine> _machines = [];
    private readonly List<ParsedFile<Lf.Syntax.ModuleSyntax>> _lfFiles = [];
    private readonly List<SourceFile> _lfReferences = [];
    private readonly List<ReferencedModule> _references = [];
    private readonly Dictionary<string, string> _referencedNames = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _paths = [];
    private readonly List<Diagnostic> _diagnostics = [];

    public static IEnumerable<string> Extensions => Languages.Keys;

    public IReadOnlyList<Diagnostic> Diagnostics => _diagnostics;

    /// <summary>What <see cref="Compile"/> made of the TDL sources.</summary>
    public IReadOnlyList<CompiledModule> Modules { get; private set; } = [];

    public IReadOnlyList<CompiledProgram> Programs => _programs;

    public IEnumerable<ECodeModule> References => _references.Select(reference => reference.Interface);

    /// <summary>The names of the xGiotto programs that were added as E code.</summary>
    public List<string> ReferencedPrograms { get; } = [];

    /// <summary>The E machine programs, from sources and from E code.</summary>
    public List<EModule> Machines { get; } = [];

    /// <summary>What was made of the LF sources. They become C#, and have no E code.</summary>
    public IReadOnlyList<LfModule> LfModules { get; private set; } = [];

    /// <summary>The LF modules of referenced assemblies, and whether each has no variables and no body.</summary>
    public IEnumerable<(string Name, bool IsLibrary)> ReferencedLfModules => _lfReferences.Select(source => Lf.Syntax.ModuleGrammar.Parse(source).Root?.Main)
        .OfType<Lf.Syntax.ProcessSyntax>()
        .Select(main => (main.Name.Name.Text, main.Body.Count == 0 && !main.Declarations.OfType<Lf.Syntax.VariablesSyntax>().Any()));

    public bool HasErrors => _diagnostics.Exists(item => item.Problem.IsError);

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
            AddDecoded(path, ReadECode(path));
        }
        else if (SourceReader.Read(path, _diagnostics) is { } source)
        {
            Add(source);
        }
    }

    /// <summary>Adds a source whose extension is that of a language.</summary>
    public void Add(SourceFile source) => Languages[ExtensionOf(source.Path)](this, source);

    /// <summary>Adds a module of a referenced assembly. One without a contract cannot be imported, and only takes its name.</summary>
    public void AddReference(string assembly, string name, string contract)
    {
        _referencedNames[name] = assembly;
        if (LfCompiler.Source(assembly, contract) is { } source)
        {
            _lfReferences.Add(source);
        }
        else if (contract.Length > 0 && Decode(assembly, () => ModuleContract.Decode(contract)) is { } module)
        {
            _references.Add(new ReferencedModule(module, assembly));
        }
    }

    /// <summary>Adds the whole E code of a module that an assembly carries.</summary>
    public void AddECode(string assembly, byte[] bytes) => AddDecoded(assembly, Decode(assembly, bytes));

    /// <summary>What <see cref="ECodeFile.Read"/> returns, or null after an error.</summary>
    public object? ReadECode(string path) =>
        SourceReader.ReadBytes(path, Limits.ECodeSize, ProjectErrors.BadECode($"it is larger than {Wording.Number(Limits.ECodeSize)} bytes"), _diagnostics)
            is { } bytes ? Decode(path, bytes) : null;

    /// <summary>The file name and content of each module's E code, or nothing if there is any error.</summary>
    public IReadOnlyList<(string Name, byte[] Bytes)> Compile()
    {
        var result = TdlCompiler.Compile(_modules, _references);
        _diagnostics.AddRange(result.Diagnostics);
        Modules = result.Modules;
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

    private static string ExtensionOf(string path) => path[Math.Max(0, path.LastIndexOf('.'))..].ToLowerInvariant();

    private void AddXGiotto(SourceFile source)
    {
        var result = XgCompiler.Compile(source, allowsRaces);
        _diagnostics.AddRange(result.Diagnostics);
        _programs.AddRange(result.Program is { } program ? [program] : []);
    }

    private void AddEasm(SourceFile source)
    {
        var result = EasmCompiler.Compile(source);
        _diagnostics.AddRange(result.Diagnostics);
        if (result.Machine is { } machine)
        {
            _machines.Add(machine);
            Machines.Add(machine.Code);
        }
    }

    private void CheckTogether()
    {
        var lf = LfCompiler.Compile(_lfFiles, _lfReferences);
        _diagnostics.AddRange(lf.Diagnostics);
        LfModules = lf.Modules;
        ReportSharedNames();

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

    private void AddDecoded(string origin, object? code)
    {
        _references.AddRange(code is ECodeModule module ? [new ReferencedModule(module, origin)] : []);
        ReferencedPrograms.AddRange(code is XModule program ? [program.Name] : []);
        Machines.AddRange(code is EModule machine ? [machine] : []);
    }

    private object? Decode(string path, byte[] bytes) => Decode(path, () => ECodeFile.Read(bytes));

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
