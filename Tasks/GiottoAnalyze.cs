using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Lf;
using Giotto.Diagnostics;
using Microsoft.Build.Framework;

namespace Giotto.Tasks;

/// <summary>Checks time safety and latency budgets, over a project's modules and those of its references.</summary>
public sealed class GiottoAnalyze : Microsoft.Build.Utilities.Task
{
    /// <summary>The project file, at which wrong settings are reported.</summary>
    [Required]
    public string Project { get; set; } = "";

    /// <summary>The timing files, which compile.</summary>
    public ITaskItem[] Sources { get; set; } = [];

    /// <summary>The folder to which <see cref="GiottoCompile"/> writes their E code.</summary>
    [Required]
    public string OutputDirectory { get; set; } = "";

    /// <summary>The referenced assemblies, with their resources.</summary>
    public ITaskItem[] References { get; set; } = [];

    /// <summary>The cores of each node.</summary>
    public string? Cores { get; set; }

    /// <summary>The scheduling policy that the app uses.</summary>
    public string? Scheduling { get; set; }

    /// <summary>The machine's longest spin before an instant.</summary>
    public string? Spin { get; set; }

    /// <summary>The machine's time for one instant.</summary>
    public string? InstantCost { get; set; }

    /// <summary>The placement file.</summary>
    public string? Placement { get; set; }

    /// <summary>The longest time that a message takes.</summary>
    public string? NetworkDelay { get; set; }

    /// <summary>Events, with the least time between two occurrences as <c>Min</c>.</summary>
    public ITaskItem[] EventGaps { get; set; } = [];

    /// <summary>Chains of tasks, with the longest reaction time allowed as <c>Max</c>.</summary>
    public ITaskItem[] LatencyBudgets { get; set; } = [];

    /// <summary>Where to store the warnings for <see cref="GiottoRepeatWarnings"/>.</summary>
    public string? WarningsFile { get; set; }

    /// <inheritdoc/>
    public override bool Execute()
    {
        List<Diagnostic> diagnostics = [];
        if ((AlreadyCompiled() ?? Compile()) is var (sources, references))
        {
            var request = new AnalysisRequest(Project)
            {
                Cores = Cores,
                Scheduling = Scheduling,
                Spin = Spin,
                InstantCost = InstantCost,
                Placement = Placement,
                Delay = NetworkDelay,
                Gaps = [.. EventGaps.Select(gap => $"{gap.ItemSpec}={gap.GetMetadata("Min")}")],
                Chains = [.. LatencyBudgets.Select(budget => $"{budget.ItemSpec}={budget.GetMetadata("Max")}")],
                Progress = message => Log.LogMessage(MessageImportance.High, "{0}", message),
            };
            diagnostics = TimingAnalysis.Run(sources, references, request).Diagnostics;
        }

        Log.Report(diagnostics);
        StoredWarnings.Write(WarningsFile, diagnostics);
        return !Log.HasLoggedErrors;
    }

    // They were compiled against interfaces, and the analysis needs the whole module behind each.
    private (FileCompiler Sources, ReferenceSet References)? AlreadyCompiled()
    {
        if (CompiledSources.Take(BuildEngine4, OutputDirectory) is not { } sources)
        {
            return null;
        }

        List<Diagnostic> problems = [];
        var references = new ReferenceSet(problems);
        ReadWholeModules(references);
        var found = references.TdlCode.Select(module => (module.Name, module.Key));
        var lacking = sources.References.TdlCode.Select(module => (module.Name, module.Key)).Except(found);
        return problems.Count > 0 || lacking.Any() ? null : (sources, references);
    }

    private (FileCompiler Sources, ReferenceSet References)? Compile()
    {
        var compiler = new FileCompiler { TrustsSources = true };
        compiler.AddSources(Sources, Log);
        ReadWholeModules(compiler.References);
        compiler.Compile();
        if (compiler.HasErrors)
        {
            // These sources have compiled, so a reference lacks its E code. That matters only to a budget.
            Log.Report(compiler.Diagnostics.Where(item => item.Problem.IsError && LatencyBudgets.Length > 0));
            return null;
        }

        return (compiler, compiler.References);
    }

    private void ReadWholeModules(ReferenceSet references)
    {
        foreach (var assembly in References.Select(reference => reference.GetMetadata("FullPath")))
        {
            AssemblyModules.ECodeIn(assembly).ForEach(bytes => references.AddECode(assembly, bytes));
            foreach (var (name, contract) in AssemblyModules.In(assembly))
            {
                if (LfCompiler.Source(assembly, contract) is not null)
                {
                    references.AddContract(assembly, name, contract);
                }
            }
        }
    }
}
