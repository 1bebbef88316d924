using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.Compiler.Lf;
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

    /// <summary>The referenced assemblies, with their resources.</summary>
    public ITaskItem[] References { get; set; } = [];

    /// <summary>The cores of each node.</summary>
    public string? Cores { get; set; }

    /// <summary>The scheduling policy that the app uses.</summary>
    public string? Scheduling { get; set; }

    /// <summary>The placement file.</summary>
    public string? Placement { get; set; }

    /// <summary>The longest time that a message takes.</summary>
    public string? NetworkDelay { get; set; }

    /// <summary>Events, with the least time between two occurrences as <c>Min</c>.</summary>
    public ITaskItem[] EventGaps { get; set; } = [];

    /// <summary>Chains of tasks, with the longest reaction time allowed as <c>Max</c>.</summary>
    public ITaskItem[] LatencyBudgets { get; set; } = [];

    /// <inheritdoc/>
    public override bool Execute()
    {
        var compiler = new FileCompiler { TrustsSources = true };
        Array.ForEach(Sources, source => compiler.Add(source.GetMetadata("FullPath")));
        foreach (var assembly in References.Select(reference => reference.GetMetadata("FullPath")))
        {
            AssemblyModules.ECodeIn(assembly).ForEach(bytes => compiler.References.AddECode(assembly, bytes));
            AssemblyModules.In(assembly).Where(module => LfCompiler.Source(assembly, module.Contract) is not null).ToList()
                .ForEach(module => compiler.References.AddContract(assembly, module.Name, module.Contract));
        }

        // These sources have compiled, so an error here means that a reference lacks its E code. That matters only to a budget.
        compiler.Compile();
        if (compiler.HasErrors)
        {
            Log.Report(compiler.Diagnostics.Where(item => item.Problem.IsError && LatencyBudgets.Length > 0));
        }
        else
        {
            var request = new AnalysisRequest(Project)
            {
                Cores = Cores,
                Scheduling = Scheduling,
                Placement = Placement,
                Delay = NetworkDelay,
                Gaps = [.. EventGaps.Select(gap => $"{gap.ItemSpec}={gap.GetMetadata("Min")}")],
                Chains = [.. LatencyBudgets.Select(budget => $"{budget.ItemSpec}={budget.GetMetadata("Max")}")],
                Progress = message => Log.LogMessage(MessageImportance.High, "{0}", message),
            };
            Log.Report(TimingAnalysis.Run(compiler, request).Diagnostics);
        }

        return !Log.HasLoggedErrors;
    }
}
