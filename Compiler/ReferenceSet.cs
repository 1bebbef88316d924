using Giotto.Compiler.Lf;
using Giotto.Compiler.Lf.Syntax;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Diagnostics;
using Giotto.Easm;
using Giotto.ECode;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler;

/// <summary>The modules that were compiled earlier, from <c>.ecode</c> files and from assemblies.</summary>
internal sealed class ReferenceSet(ICollection<Diagnostic> diagnostics)
{
    /// <summary>Where each module that an attribute names is.</summary>
    public Dictionary<string, string> Assemblies { get; } = new(StringComparer.OrdinalIgnoreCase);

    public List<ReferencedModule> Tdl { get; } = [];

    public IEnumerable<ECodeModule> TdlCode => Tdl.Select(reference => reference.Interface);

    /// <summary>The names of the xGiotto programs.</summary>
    public List<string> Programs { get; } = [];

    public List<EModule> Machines { get; } = [];

    public List<SourceFile> LfSources { get; } = [];

    /// <summary>The LF modules, and whether each has no variables and no body.</summary>
    public IEnumerable<(string Name, bool IsLibrary)> LfModules => LfSources.Select(source => ModuleGrammar.Parse(source).Root?.Main).OfType<ProcessSyntax>()
        .Select(main => (main.Name.Name.Text, main.Body.Count == 0 && !main.Declarations.OfType<VariablesSyntax>().Any()));

    /// <summary>Adds a module as its attribute describes it. One without a contract cannot be imported, and only takes its name.</summary>
    public void AddContract(string assembly, string name, string contract)
    {
        Assemblies[name] = assembly;
        if (LfCompiler.Source(assembly, contract) is { } source)
        {
            LfSources.Add(source);
        }
        else if (contract.Length > 0)
        {
            Add(assembly, () => TdlContract.Decode(contract));
        }
    }

    /// <returns>What <see cref="ECodeFile.Read"/> does, or null after an error.</returns>
    public object? AddFile(string path)
    {
        var tooLarge = ProjectErrors.BadECode($"it is larger than {Wording.Number(Limits.ECodeSize)} bytes");
        return SourceReader.ReadBytes(path, Limits.ECodeSize, tooLarge, diagnostics) is { } bytes ? AddECode(path, bytes) : null;
    }

    /// <inheritdoc cref="AddFile"/>
    public object? AddECode(string origin, byte[] bytes) => Add(origin, () => ECodeFile.Read(bytes));

    private object? Add(string origin, Func<object> decode)
    {
        try
        {
            var code = decode();
            Tdl.AddRange(code is ECodeModule module ? [new ReferencedModule(module, origin)] : []);
            Programs.AddRange(code is XModule program ? [program.Name] : []);
            Machines.AddRange(code is EModule machine ? [machine] : []);
            return code;
        }
        catch (InvalidDataException error)
        {
            diagnostics.Add(Diagnostic.About(origin, ProjectErrors.BadECode(error.Message)));
            return null;
        }
    }
}
