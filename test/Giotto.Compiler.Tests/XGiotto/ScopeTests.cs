namespace Giotto.Compiler.Tests.XGiotto;

/// <summary>Each rule of the 2004 dialect. "#3" stands for a release that writes 3 to n.</summary>
[TestClass]
public sealed class ScopeTests
{
    [TestMethod]
    [DataRow("when [A] react { #1 } until [3 time]", "1.5:A", "4:n=1")]
    [DataRow("when [A] react { #1 } until [20]", "21:A", "40:n=1")]
    [DataRow("when [A] react { #1 } until [time]", "2:A", "3:n=1")]
    [DataRow("when [A] react { #1 } until [A]", "1:A 2:A 3:A", "2:n=1")]
    [DataRow("when [2 A] react { #1 } until [2 B]", "1:B 1:A 2:A 3:B 4:B", "4:n=1")]
    [DataRow("when [40] react { #1 } until [1]", "", "1:n=1")]
    [DataRow("when [time] react { #1 } until [1]", "", "2:n=1")]
    [DataRow("whenever [40] react { #1 } until [1]", "", "1:n=1 41:n=1 81:n=1")]
    [DataRow("whenever [40 time] react { #1 } until [1]", "", "41:n=1 81:n=1")]
    public void EventsEndWaits(string main, string events, string outputs) => Assert.AreEqual(outputs, Run(main, events));

    [TestMethod]
    [DataRow("when [A] react { #1 } until [1]; when [A] react { #2 } until [1]", "5:A", "6:n=1")]
    [DataRow("when [A] react { #1 } until [1]; when [A] react { #2 } until [1]", "5:A 5.5:A", "6:n=1 7:n=2")]
    [DataRow("when [1 A] react { #1 } until [1]; when [1 A] react { #2 } until [1]", "5:A", "6:n=1 7:n=2")]
    [DataRow("whenever [A] react { #1 } until [1]; whenever [A] react { #2 } until [1]", "1:A 3:A 5:A", "2:n=1 4:n=2 6:n=1")]
    [DataRow("when [A] react { when [A] react { #1 } until [1] } until [9]", "5:A", "6:n=1")]
    [DataRow("when [A] react { when [1 A] react { #1 } until [1] } until [9]", "5:A", "")]
    [DataRow("when [A] react { when [A] react { #1 } until [1] } until [9]; begin react { } until [4] end", "1:A", "5:n=1")]
    [DataRow("begin react { #1 } until [2]; react { #2 } until [2] end; when [now] react { #3 } until [1]", "", "1:n=3 2:n=1 4:n=2")]
    [DataRow("loop react { #1 } until [30]; react { #2 } until [A] end", "35:A 70:A", "30:n=1 35:n=2 60:n=1 70:n=2 90:n=1")]
    public void TriggersShareOccurrences(string main, string events, string outputs) => Assert.AreEqual(outputs, Run(main, events));

    [TestMethod]
    [DataRow("remember", "10:n=2 20:n=3 21:n=1")]
    [DataRow("forget", "10:n=2 20:n=3")]
    [DataRow("asap", "10:n=2 21:n=1")]
    public void APassiveScopeHandlesAnEventAsItsKeywordSays(string handling, string outputs) => Assert.AreEqual(
        outputs, Run($"when {handling} [A] react {{ #1 }} until [1]; begin react {{ begin react {{ #2 }} until [10]; react {{ #3 }} until [10] end }} until [20] end", "5:A"));

    [TestMethod]
    [DataRow("begin react { #1; begin react { } until [A] end } until [5] end", "8:A", "8:n=1")]
    [DataRow("begin react { #1; begin react { } until [A] end } until forget [5] end", "8:A", "10:n=1")]
    [DataRow("begin react { #1; when [2] react { } until [A] } until forget [5 time] end", "8:A", "13:n=1")]
    [DataRow("begin react { when [A] react { #1 } until [1] } until [A] end", "8:A", "")]
    [DataRow("begin react { } until [3] || react { when [A] react { #1 } until [1] } until [9]; react { #2 } until [1] end", "5:A", "6:n=1 10:n=2")]
    [DataRow("begin react { } until [3] && react { when [A] react { #1 } until [1] } until [9]; react { #2 } until [1] end", "5:A", "10:n=2")]
    [DataRow("begin react { begin react { loop react { #1 } until [4] end } until [40] end } until asap [A] end", "5:A", "4:n=1 8:n=1")]
    public void ScopesEndOnlyAsLeaves(string main, string events, string outputs) => Assert.AreEqual(outputs, Run(main, events));

    [TestMethod]
    public void ConditionsAndInputsReadTheValuesOfTheirInstant() => Assert.AreEqual(
        "3:n=107 7:n=6",
        Run("whenever [V] react { (s > 0) release set(s + V)(n); (s <= 0) release set(time)(n) } until [1]", "2:s=100 2:V=7 6:s=0 6.5:V=1"));

    [TestMethod]
    public void ANamedBlockKnowsTheUntilEventOfEachUse() => Assert.AreEqual(
        "2:n=0 9:n=4",
        Run("begin react part until [3 V]; react { } until [5]; react part until [V] end",
            "2:V=1 3:V=2 4:V=4 9:V=5", "react part { begin react { release set(e)(n) } until [e] end } until [int e]"));

    [TestMethod]
    public void WithRacesAllowedChildrenWriteBeforeParentsAndSiblingsAsWritten() => Assert.AreEqual(
        "5:n=3 5:n=4 5:n=5 5:n=1 5:n=2",
        Runs.Of(Source("begin react { #1; #2; begin react { #3 } until [5] || react { #5; begin react { #4 } until [5] end } until [5] end } until [5] end",
            ""), allowsRaces: true));

    private static string Source(string main, string more) => System.Text.RegularExpressions.Regex.Replace(
        $"program P {{ port int n; int s; event bool A; bool B; int V; task set(int v) output (int o) {{ o = v }} {more} {{ {main} }} }}",
            @"#(\d)", "release set($1)(n)");

    private static string Run(string main, string events, string more = "") => Runs.Of(Source(main, more), events);
}
