using static Giotto.Compiler.Tests.Lf.Programs;

namespace Giotto.Compiler.Tests.Lf;

/// <summary>Some processes are stuck while others go on.</summary>
[TestClass]
public sealed class StandstillTests
{
    private const string Parts = """
        TYPE Line = [go]; PORT a, b, c : Line; VAR n, t, u : INT32;
        PROCESS Pass(from, to : Line); BEGIN from ? go; to ! go END Pass;
        PROCESS Drain(from : Line); BEGIN WHILE TRUE DO from ? go END END Drain;
        PROCESS Handle; BEGIN WHILE TRUE DO SYSTEM.Int1 ? interrupt END END Handle;
        PROCESS Blink; BEGIN WHILE TRUE DO TIME ! TIMEOUT(5) END END Blink;
        PROCESS Spin; BEGIN WHILE TRUE DO END END Spin;
        PROCESS Chat; PORT own : Line; BEGIN NEW(own); CREATE Drain(own); WHILE TRUE DO own ! go END END Chat;
        PROCESS Watch; VAR now, last : INT32;
        BEGIN WHILE TRUE DO Nap; TIME ? NOW(now); IF now - last > 9 THEN last := now END END END Watch;
        PROCESS Nap; BEGIN TIME ! TIMEOUT(1) END Nap;
        PROCESS Naps; BEGIN CREATE Nap; CREATE Nap END Naps;
        PROCESS Begin; BEGIN CREATE Handle END Begin;
        BEGIN NEW(a); NEW(b); NEW(c);

        """;

    [TestMethod]
    [DataRow("Handle")]
    [DataRow("Blink")]
    [DataRow("Spin")]
    [DataRow("Chat")]
    [DataRow("Watch")]
    public void ARingOfThreeIsStuckBesideOneThatGoesOn(string other)
    {
        var ring = $"{Parts} CREATE {other}; CREATE Pass(a, b); CREATE Pass(b, c);";
        var report = AssertVerdict(Load($"{ring} c ? go; a ! go"), CheckVerdict.Deadlock, "M: c ? go").ToString();
        Assert.HasCount(3, report.Split("wait for ever")[1].Split('\n').Where(line => line.Contains("? go")), report);
        AssertVerdict(Load($"{ring} a ! go; c ? go"), CheckVerdict.Verified, "Verified");
    }

    [TestMethod]
    [DataRow("CREATE Handle; CREATE Drain(a); a ! go", CheckVerdict.Deadlock, "Drain #2: from ? go")]
    [DataRow("CREATE Handle; (*$IDLE*) a ? go", CheckVerdict.Verified, "")]
    [DataRow(
        "CREATE Drain(a); WHILE TRUE DO Nap; n := (n + 1) MOD 500; IF n = 0 THEN a ! go END END",
        CheckVerdict.Verified, "")]
    [DataRow("CREATE Drain(a); WHILE TRUE DO Naps; a ! go END", CheckVerdict.Verified, "")]
    [DataRow("Begin", CheckVerdict.Verified, "")]
    [DataRow("Begin; Out.Ln", CheckVerdict.Deadlock, "Begin: END, for the processes that it created")]
    [DataRow(
        "CREATE Drain(a); WHILE TRUE DO TIME ? NOW(t); Nap; TIME ? NOW(u); IF u - t = 1 THEN a ! go END END",
        CheckVerdict.Verified, "")]
    [DataRow(
        "CREATE Drain(a); WHILE TRUE DO TIME ? NOW(t); Nap; TIME ? NOW(u); IF u - t = 2 THEN a ! go END END",
        CheckVerdict.Deadlock, "Drain #1: from ? go")]
    [DataRow(
        "CREATE Drain(a); WHILE TRUE DO TIME ? NOW(t); SYSTEM.Int2 ? interrupt; TIME ? NOW(u); "
            + "IF u - t = 77 THEN a ! go END; t := 0; u := 0 END",
        CheckVerdict.Incomplete, "depends on the clock")]
    public void Verdicts(string body, CheckVerdict verdict, string says) =>
        AssertVerdict(Load(Parts + body), verdict, says);

    [TestMethod]
    public void TheCounterexampleEndsWithTheStepThatLeavesNoWayOut()
    {
        var modules = Load(Parts + """
            CREATE Drain(a);
            REPEAT
              SELECT WHEN SYSTEM.Int2 ? interrupt THEN a ! go WHEN SYSTEM.Int3 ? interrupt THEN n := 1 END
            UNTIL n = 1;
            Nap; Nap; Nap; Blink
            """);
        var result = AssertVerdict(modules, CheckVerdict.Deadlock, "Drain #1");
        Assert.StartsWith("The interrupt Int3 comes", result.Steps[^1]);

        // A replay finds out for itself whether anything is stuck.
        var shorter = result.Schedule![..result.Schedule![..^2].LastIndexOf('.')] + ".s";
        Assert.AreEqual(CheckVerdict.Incomplete, Verify(modules, options => options.Replay = shorter).Verdict);
    }

    [TestMethod]
    public void AnImportThatNeverWaitsKeepsItsImporterFromStarting() => AssertVerdict(
        Load("MODULE A; BEGIN WHILE TRUE DO END END A.", "MODULE B; IMPORT A, Out; BEGIN Out.Ln END B."),
        CheckVerdict.Deadlock,
        "B, for its imports");
}
