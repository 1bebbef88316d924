using Giotto.Compiler;
using Microsoft.Build.Framework;

namespace Giotto.Tasks;

/// <summary>Compiles a project's timing files, reports their errors, and leaves exactly their E code in a folder.</summary>
public sealed class GiottoCompile : Microsoft.Build.Utilities.Task
{
    /// <summary>The timing files.</summary>
    public ITaskItem[] Sources { get; set; } = [];

    /// <summary>The assemblies whose modules can be imported.</summary>
    public ITaskItem[] References { get; set; } = [];

    /// <summary>The folder for the <c>.ecode</c> files.</summary>
    [Required]
    public string OutputDirectory { get; set; } = "";

    /// <summary>Whether xGiotto programs with races are built, to run in a fixed order.</summary>
    public bool AllowRaces { get; set; }

    /// <summary>Where to store the warnings for <see cref="GiottoRepeatWarnings"/>.</summary>
    public string? WarningsFile { get; set; }

    /// <inheritdoc/>
    public override bool Execute()
    {
        var compiler = new FileCompiler(AllowRaces) { BuildsGlue = true };
        compiler.AddSources(Sources, Log);
        foreach (var assembly in References.Select(reference => reference.GetMetadata("FullPath")))
        {
            AssemblyModules.In(assembly).ForEach(module => compiler.References.AddContract(assembly, module.Name, module.Contract));
        }

        var written = compiler.CompileTo(OutputDirectory);
        Log.Report(compiler.Diagnostics);
        StoredWarnings.Write(WarningsFile, compiler.Diagnostics);
        if (!compiler.HasErrors)
        {
            DeleteAllBut(written);
            CompiledSources.Keep(BuildEngine4, OutputDirectory, compiler);
        }

        return !Log.HasLoggedErrors;
    }

    private void DeleteAllBut(IEnumerable<string> kept)
    {
        var names = new HashSet<string>(kept.Select(Path.GetFileName));
        foreach (var file in Directory.CreateDirectory(OutputDirectory).GetFiles("*" + FileCompiler.ECodeExtension).Where(file => !names.Contains(file.Name)))
        {
            file.Delete();
        }
    }
}
