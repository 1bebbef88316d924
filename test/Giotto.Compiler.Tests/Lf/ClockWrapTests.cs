using static Giotto.Compiler.Tests.Lf.Programs;

namespace Giotto.Compiler.Tests.Lf;

/// <summary>Each program begins 50 ms before the clock wraps.</summary>
[TestClass]
public sealed class ClockWrapTests
{
    private const string Parts = """
        CONST Late = 2147483598;
        TYPE Job = RECORD count, due : INT32 END; Line = [at(INT32, INT32), job(Job)];
        PORT line : Line;
        VAR t, u, n : INT32; job, other : Job; jobs : ARRAY 2 OF Job; marks : ARRAY 2 OF INT32;
        PROCESS Now() : INT32; VAR t : INT32; BEGIN TIME ? NOW(t); RETURN t END Now;
        PROCESS Read(VAR t : INT32); BEGIN TIME ? NOW(t) END Read;
        PROCESS Since(first, last : INT32) : INT32; BEGIN RETURN last - first END Since;
        PROCESS Until(due : INT32); BEGIN TIME ! TIMEOUT(due - Now()) END Until;
        PROCESS Stamp(line : Line); BEGIN line ! at(Now(), 2147483647) END Stamp;
        BEGIN NEW(line); TIME ! TIMEOUT(Late);

        """;

    [TestMethod]
    [DataRow("TIME ? NOW(t); REPEAT TIME ! TIMEOUT(7); TIME ? NOW(u) UNTIL u - t >= 80; Out.Int(u - t)", "84")]
    [DataRow("Read(t); TIME ! TIMEOUT(80); Out.Int(Since(t, Now()))", "80")]
    [DataRow("t := Now(); u := t; INC(u, 80); WHILE Now() < u DO TIME ! TIMEOUT(1); INC(n) END; Out.Int(n)", "80")]
    [DataRow("t := Now(); n := 80 + t; SELECT WHEN TIME ? NOW(u) & u >= n THEN Out.Int(u - t) END", "80")]
    [DataRow("job.due := Now(); jobs[1] := job; other := jobs[1]; Out.Int(other.due + 80)", "-2147483618")]
    [DataRow("marks[0] := Now(); TIME ! TIMEOUT(80); Read(marks[1]); Out.Int(marks[1] - marks[0])", "80")]
    [DataRow("CREATE Stamp(line); line ? at(t, n); Out.Int(t + 80)", "-2147483618")]
    [DataRow("t := Late; WHILE n < 4 DO t := t + 20; Until(t); INC(n) END; Out.Int(Now())", "-2147483618")]
    [DataRow("t := Now(); TIME ! TIMEOUT(80); IF Now() < t THEN Out.Int(1) END", "1")]
    [DataRow("t := -2147483647; u := Now() + 1; IF u > t THEN t := u END; Out.Int(t)", "2147483599")]
    public void TimesWrapWithTheClock(string body, string printed) => Assert.AreEqual(printed, Run(body));

    [TestMethod]
    [DataRow("TIME ? NOW(t); n := Late; Out.Int(n + 80)", "n + 80")]
    [DataRow("job.due := Now(); job.count := Late; other := job; INC(other.count, 80)", "INC(other.count, 80)")]
    [DataRow("CREATE Stamp(line); line ? at(t, n); INC(n)", "INC(n)")]
    [DataRow("t := Now(); TIME ! TIMEOUT(80); n := Now() - t; Out.Int(n + Late)", "n + Late")]
    [DataRow("t := Now(); u := Now(); Out.Int(t + u)", "t + u")]
    public void OtherSumsStillOverflow(string body, string sum) => Assert.Contains($"'{sum}' overflows", Run(body));

    [TestMethod]
    public void TimesAreFollowedIntoImports() => Assert.AreEqual("80", RunFor(TimeSpan.FromDays(25), Load(
        "MODULE A; PROCESS Gap*(a, b : INT32) : INT32; BEGIN RETURN b - a END Gap; END A.",
        """
        MODULE B; IMPORT A, Out; VAR t, u : INT32;
        BEGIN TIME ! TIMEOUT(2147483598); TIME ? NOW(t); TIME ! TIMEOUT(80); TIME ? NOW(u); Out.Int(A.Gap(t, u)) END B.
        """)));

    private static string Run(string body) => RunFor(TimeSpan.FromDays(25), Load(Parts + body));
}
