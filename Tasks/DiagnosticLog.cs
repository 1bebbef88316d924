using Giotto.Diagnostics;
using Microsoft.Build.Utilities;

namespace Giotto.Tasks;

internal static class DiagnosticLog
{
    public static void Report(this TaskLoggingHelper log, IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var item in diagnostics)
        {
            var (start, end, problem) = (item.Start, item.End, item.Problem);
            if (problem.IsError)
            {
                log.LogError(null, problem.Code, null, item.File.Path, start.Line, start.Column, end.Line, end.Column, "{0}", problem.Message);
            }
            else
            {
                log.LogWarning(null, problem.Code, null, item.File.Path, start.Line, start.Column, end.Line, end.Column, "{0}", problem.Message);
            }
        }
    }
}
