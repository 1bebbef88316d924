namespace Giotto.Compiler.Analysis;

/// <summary>The verdicts on the TDL tasks of one node. Without a placement its name is empty.</summary>
internal sealed record NodeResult(
    string Name, int Cores, decimal Share, Policy Policy, Verdict Dispatcher, Verdict Edf);

/// <summary>The verdicts on a program that is not TDL: under the dispatcher, and under the best scheduler.</summary>
internal sealed record ProgramResult(string Name, Policy Policy, Verdict Dispatcher, Verdict Game);
