using Giotto.Compiler.Tests.Analysis;
using static Giotto.Compiler.Tests.Lf.Programs;

namespace Giotto.Compiler.Tests.Lf;

[TestClass]
public sealed class CheckerTests
{
    private const string Line = "TYPE Line = [v(INT32), go]; PORT p : Line; VAR n : INT32; b : UINT8;\n";
    private const string Two = "PROCESS Say(p : Line; n : INT32); BEGIN p ! v(n) END Say;\n";

    [TestMethod]
    [DataRow("BEGIN NEW(p); p ? go", CheckVerdict.Deadlock, 0, "M: p ? go")]
    [DataRow("BEGIN NEW(p); (*$IDLE*) p ? go", CheckVerdict.Verified, 0, "Verified")]
    [DataRow("BEGIN SYSTEM.Int2 ? interrupt; SYSTEM.Int2 ? interrupt", CheckVerdict.Verified, 0, "Verified")]
    [DataRow(
        "PROCESS Spin; BEGIN WHILE TRUE DO END END Spin; BEGIN NEW(p); CREATE Spin; (*$IDLE*) p ? go",
        CheckVerdict.Verified, 0, "Verified")]
    [DataRow(
        "PROCESS S(p : Line); BEGIN (*$IDLE*) p ? go END S; PROCESS Set(p : Line); BEGIN CREATE S(p) END Set; "
            + "BEGIN NEW(p); Set(p)",
        CheckVerdict.Deadlock, 0, "Set: END")]
    [DataRow(
        "PROCESS S(p : Line); BEGIN (*$IDLE*) p ? go END S; PROCESS Set(p : Line); BEGIN CREATE S(p) END Set; "
            + "BEGIN NEW(p); CREATE Set(p)",
        CheckVerdict.Verified, 0, "Verified")]
    [DataRow(
        "PROCESS S(p : Line); BEGIN SELECT WHEN p ! go THEN END END S; BEGIN NEW(p); CREATE S(p); "
            + "SELECT WHEN p ? go THEN END",
        CheckVerdict.Deadlock, 0, "S #1: SELECT")]
    [DataRow(
        Two + "BEGIN NEW(p); CREATE Say(p, 1); CREATE Say(p, 2); p ? v(n); ASSERT(n = 1); p ? v(n)",
        CheckVerdict.AssertionFailed, 1, "n = 1")]
    [DataRow(
        Two + "BEGIN NEW(p); CREATE Say(p, 1); CREATE Say(p, 2); SELECT WHEN p ? v(n) & n = 2 THEN END; p ? v(n); "
            + "ASSERT(n = 1)",
        CheckVerdict.Verified, 0, "Verified")]
    [DataRow(
        Two + "BEGIN NEW(p); CREATE Say(p, 0); SELECT WHEN p ? v(n) & 4 DIV n = 2 THEN END",
        CheckVerdict.Trap, 1, "4 DIV n")]
    [DataRow(
        "PROCESS Use; BEGIN p ! go END Use; BEGIN CREATE Use; NEW(p); p ? go",
        CheckVerdict.Trap, 0, "That was in 'Use'")]
    [DataRow(
        "PROCESS Use; BEGIN p ! go END Use; BEGIN NEW(p); CREATE Use; NEW(p); p ? go",
        CheckVerdict.Deadlock, 4, "M: p ? go")]
    [DataRow(
        "PROCESS Use; BEGIN (*$IDLE*) p ! go END Use; BEGIN NEW(p); CREATE Use; NEW(p); (*$IDLE*) p ? go; "
            + "ASSERT(FALSE)",
        CheckVerdict.AssertionFailed, 5, "FALSE")]
    [DataRow(
        "PROCESS T(p : Line; n : INT32); BEGIN TIME ! TIMEOUT(n); (*$IDLE*) p ! v(n) END T; BEGIN NEW(p); "
            + "CREATE T(p, 1); CREATE T(p, 900); p ? v(n); ASSERT(n = 1)",
        CheckVerdict.AssertionFailed, 2, "n = 1")]
    [DataRow(
        "VAR m : INT32; BEGIN TIME ? NOW(n); TIME ! TIMEOUT(5); SELECT WHEN TIME ? NOW(m) & m > 7 THEN END; "
            + "ASSERT(m - n >= 5)",
        CheckVerdict.Verified, 0, "Verified")]
    [DataRow("BEGIN PORTIN(7, b); ASSERT(b # 200)", CheckVerdict.AssertionFailed, 1, "b # 200")]
    [DataRow(
        "(*$RANGE 7 = 0..199, 201 *) BEGIN REPEAT PORTIN(7, b); ASSERT(b # 200) UNTIL b = 0",
        CheckVerdict.Verified, 0, "Verified")]
    [DataRow("BEGIN PORTIN(7, n); ASSERT(n # 200)", CheckVerdict.Incomplete, 0, "range")]
    [DataRow(
        "VAR r : INT16 AT 16; (*$RANGE 10H = -3..3 *) BEGIN ASSERT(r + r > -6)",
        CheckVerdict.AssertionFailed, 2, "r + r > -6")]
    [DataRow(
        "PROCESS Add(p : Line); VAR c : UINT8 AT 9; BEGIN INC(c); p ! go END Add; VAR c : UINT8 AT 9; "
            + "BEGIN NEW(p); CREATE Add(p); CREATE Add(p); p ? go; p ? go; ASSERT(c = 2)",
        CheckVerdict.AssertionFailed, 7, "c = 2")]
    [DataRow(
        "PORT host* : Line; (*$RANGE host.v = 1..3 *) BEGIN NEW(host); WHILE TRUE DO host ? v(n); "
            + "host ! v(9 DIV n) END",
        CheckVerdict.Verified, 0, "Verified")]
    [DataRow("PORT host* : Line; BEGIN NEW(host); host ? v(n); host ! v(9 DIV n)", CheckVerdict.Trap, 2, "9 DIV n")]
    [DataRow("PORT host* : Line; BEGIN NEW(host); host ? v(n); ASSERT(n # 77)", CheckVerdict.Incomplete, 0, "range")]
    [DataRow(Two + "BEGIN WHILE TRUE DO NEW(p); CREATE Say(p, 1); p ? v(n) END", CheckVerdict.Verified, 0, "Verified")]
    [DataRow(
        "PROCESS Use(p : Line); BEGIN p ? go END Use; BEGIN NEW(p); WHILE TRUE DO CREATE Use(p) END",
        CheckVerdict.Incomplete, 0, "processes")]
    public void Verdicts(string source, CheckVerdict verdict, int steps, string conclusion)
    {
        var modules = Load(Line + source);
        var result = Verify(modules);
        var report = result.ToString();
        Assert.AreEqual((verdict, steps), (result.Verdict, result.Steps.Count), report);
        if (verdict is CheckVerdict.Verified or CheckVerdict.Incomplete)
        {
            Assert.Contains(conclusion, report);
            Assert.IsNull(result.Schedule);
            return;
        }

        // The steps quote the source too, so only what follows them counts.
        Assert.Contains(conclusion, report.Split(verdict == CheckVerdict.Deadlock ? "Nothing can move" : "GIO5007")[1]);

        // A replay searches nothing, and comes to the fault only with the last turn of the schedule.
        var schedule = result.Schedule!;
        var replay = Verify(modules, options => options.Replay = schedule);
        Assert.AreEqual((verdict, 0, report), (replay.Verdict, replay.States, replay.ToString()));
        if (schedule.LastIndexOf('.') is > 0 and var lastTurn)
        {
            Assert.AreEqual(
                CheckVerdict.Incomplete,
                Verify(modules, options => options.Replay = schedule[..lastTurn]).Verdict);
        }
    }

    [TestMethod]
    public void ADeadlockIsNearerThanATrapOneStepAfterItsLevel() => Assert.AreEqual(CheckVerdict.Deadlock, Verify(Load(Line + Two + """
        PROCESS Idle(p : Line; n : INT32); BEGIN (*$IDLE*) p ! v(n) END Idle;
        BEGIN NEW(p); CREATE Idle(p, 1); CREATE Idle(p, 2); CREATE Idle(p, 3); p ? v(n); IF n = 2 THEN p ? go ELSE p ? v(n); ASSERT(FALSE) END
        """)).Verdict);

    [TestMethod]
    public void APortThatAnotherModuleUsesIsNotTheHosts()
    {
        var modules = Load("MODULE A; PORT p* : [go]; BEGIN NEW(p); p ? go; p ? go END A.", "MODULE B; IMPORT A; BEGIN A.p ! go END B.");
        Assert.AreEqual((CheckVerdict.Verified, CheckVerdict.Deadlock), (Verify(modules[..1]).Verdict, Verify(modules).Verdict));
    }

    [TestMethod]
    public void ASearchThatIsStoppedNeverSaysVerified()
    {
        var modules = Load("VAR n : INT32; BEGIN WHILE TRUE DO TIME ! TIMEOUT(1); n := (n + 1) MOD 100000 END");
        foreach (var limit in new Action<CheckerOptions>[] { item =>
            item.MaxStates = 99_999, item => item.MaxMemory = 1 << 20, item => item.MaxTime = TimeSpan.Zero })
        {
            var result = Verify(modules, limit);
            Assert.AreEqual(CheckVerdict.Incomplete, result.Verdict);
            Assert.MatchesRegex("(?i)^(?!.*verified).*incomplete, since it has reached the limit", result.ToString());
        }

        Assert.AreEqual(100_000, Verify(modules, options => options.MaxStates = 100_000).States);
    }

    [TestMethod]
    public void TheToolPrintsACounterexampleAndReplaysIt()
    {
        using var folder = new ToolFolder().With("Tap.lf", """
            MODULE Tap; IMPORT Out;
            PORT line* : [Pour(UINT8, CHAR)];
            VAR level, amount : UINT8; mark : CHAR;
            BEGIN
              NEW(line);
              WHILE TRUE DO line ? Pour(amount, mark); Out.Int(amount); level := level + amount END
            END Tap.
            """).With("Stuck.lf", "MODULE Stuck; PORT p : [go]; BEGIN NEW(p); p ! go END Stuck.").With("A.tdl", "module A { }");
        const string Verify = "verify @Tap.lf --range Tap.line.Pour.1=1,200 --range Tap.line.Pour.2=41X";
        var (exit, output, _) = folder.Run(Verify);
        Assert.AreEqual(1, exit);
        Lines.AreEqual(
            """
            A trap after 3 steps.
               1. Tap.lf(5,3): Tap: NEW(line)
               2. The host sends Pour(200, "A")
                    Tap.lf(6,17): Tap: line ? Pour(amount, mark)
                    It prints '200'
               3. The host sends Pour(200, "A")
                    Tap.lf(6,17): Tap: line ? Pour(amount, mark)
                    It prints '200'
            Tap.lf(6,70): error GIO5007: 'level + amount' overflows its type. That was in 'Tap'.
            To replay it: c.0.0_1.0_1
            """,
            Lines.Of(output));
        Assert.AreEqual(output, folder.Run($"{Verify} --replay c.0.0_1.0_1").Output);
        Assert.AreEqual(3, folder.Run($"{Verify} --max-states 2").Exit);
        foreach (var (flags, error) in new[] { ("--replay c.9", "GIO6008"),
            ("--range Tap.line.Poor=1", "Did you mean 'Tap.line.Pour'?"), ("--max-time 3", "GIO6001") })
        {
            Assert.IsTrue(folder.Run($"{Verify} {flags}") is (2, "", var said) && said.Contains(error, StringComparison.Ordinal), flags);
        }

        Assert.Contains("GIO0010", folder.Run("verify @A.tdl").Errors);
        Assert.Contains("Stuck.lf(1,44): Stuck: p ! go", folder.Run("run @Stuck.lf --simulate").Errors);
    }
}
