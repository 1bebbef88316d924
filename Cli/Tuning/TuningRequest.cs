using Giotto.Cli.Tuning.Model;
using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Tuning;

/// <summary>What is to be tuned, and how.</summary>
/// <param name="Analysis">The platform and the chains.</param>
/// <param name="AskedChains">How many of the chains were named to be made quick. The rest only keep their budgets.</param>
internal sealed record TuningRequest(AnalysisRequest Analysis, int AskedChains)
{
    public const long UsualMargin = 200;
    public const int UsualEffort = 200;

    public bool KeepsLets { get; init; }

    /// <summary>In microseconds.</summary>
    public long Margin { get; init; } = UsualMargin;

    /// <summary>In millions of steps.</summary>
    public int Effort { get; init; } = UsualEffort;

    /// <summary>The chains of a request, followed by the budgets of a project, which its build will check.</summary>
    public static TuningRequest Of(AnalysisRequest request, IReadOnlyList<string> budgets)
    {
        static string TasksOf(string chain) => chain.Split('=')[0].Replace(" ", "", StringComparison.Ordinal);
        string WithBudget(string chain) => budgets.FirstOrDefault(item => TasksOf(item) == TasksOf(chain), chain);

        var asked = request.Chains.Select(chain => chain.Contains('=') ? chain : WithBudget(chain)).ToList();
        return new TuningRequest(request with { Chains = [.. asked, .. budgets.Except(asked)] }, asked.Count);
    }

    public Aim AimOf(int chain) => AskedChains == 0 ? Aim.Actuators : chain < AskedChains ? Aim.Outputs : Aim.Budget;
}
