namespace Giotto.Compiler.Analysis;

/// <summary>The verdicts on the TDL tasks of one node. Without a placement its name is empty.</summary>
internal sealed record NodeResult(
    string Name, int Cores, decimal Share, Policy Policy, Verdict Dispatcher, Verdict Edf);
