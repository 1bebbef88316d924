using System.Text;
using Giotto.Cli.Projects;
using Giotto.Cli.Reports;
using Giotto.Compiler.Analysis;
using Giotto.Diagnostics;

namespace Giotto.Cli.Lsp.Features;

internal static class ReportPreview
{
    /// <summary>The page of <c>giotto report</c>, or null where that command would write none.</summary>
    public static Preview? Of(ProjectSnapshot project)
    {
        if (project.Projects.Append(project).Any(item => item.Quick.HasErrors)
            || project.CompileThoroughly() is not { HasErrors: false } compiler)
        {
            return null;
        }

        var settings = project.Project?.Analysis ?? new AnalysisRequest(Diagnostic.CommandLine);
        var analysis = TimingAnalysis.Run(compiler, settings with { FindsChains = true });
        if (analysis.Diagnostics.Exists(item => item.Problem.IsCallers))
        {
            return null;
        }

        using var page = new MemoryStream();
        HtmlReport.Write(analysis, [], page);
        return new Preview(Encoding.UTF8.GetString(page.ToArray()));
    }
}
