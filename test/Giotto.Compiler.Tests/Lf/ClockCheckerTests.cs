using static Giotto.Compiler.Tests.Lf.Programs;

namespace Giotto.Compiler.Tests.Lf;

[TestClass]
public sealed class ClockCheckerTests
{
    private const string Parts = """
        TYPE Mark = RECORD id : UINT8; at : INT32 END; Line = [mark(Mark), go];
        PORT line : Line; host* : [ask];
        VAR t, u, n : INT32; small : UINT8; mark : Mark; slots : ARRAY 4 OF BOOLEAN; cell : INT32 AT 64;
        PROCESS Now() : INT32; VAR t : INT32; BEGIN TIME ? NOW(t); RETURN t END Now;
        PROCESS Nap(ticks : INT32); BEGIN TIME ! TIMEOUT(ticks) END Nap;
        PROCESS Naps; BEGIN CREATE Nap(30); CREATE Nap(40) END Naps;
        PROCESS Key; BEGIN SYSTEM.Int1 ? interrupt END Key;
        PROCESS Keys; BEGIN WHILE TRUE DO Key END END Keys;
        PROCESS Marks(line : Line); VAR m : Mark; BEGIN WHILE TRUE DO m.at := Now(); line ! mark(m) END END Marks;
        BEGIN NEW(line); NEW(host);

        """;

    [TestMethod]
    [DataRow("t := Now(); Key; ASSERT(Now() - t < 5000)")]
    [DataRow("t := Now(); host ? ask; ASSERT(Now() - t < 5000)")]
    [DataRow("t := Now(); Key; ASSERT(Now() - t >= 0)")]
    [DataRow("t := Now(); Key; cell := Now() - t; ASSERT(cell < 50)")]
    [DataRow("CREATE Nap(9); t := Now(); Key; ASSERT(Now() - t # 7)")]
    [DataRow("t := Now(); Naps; ASSERT(Now() - t >= 70)")]
    [DataRow("CREATE Marks(line); Nap(8); line ? mark(mark); ASSERT(Now() - mark.at < 8)")]
    [DataRow("t := Now(); WHILE n < 2000000 DO INC(n) END; ASSERT(Now() = t)")]
    [DataRow("t := Now(); REPEAT u := Now() UNTIL u - t > 0; ASSERT(FALSE)")]
    [DataRow("WHILE TRUE DO t := Now(); Nap(100000000); ASSERT(Now() > t) END")]
    [DataRow("Nap(5); ASSERT(Now() - t < 5); t := Now()")]
    public void AnAssertionThatSomeTimingBreaksFails(string body) =>
        AssertVerdict(Load(Parts + body), CheckVerdict.AssertionFailed, "does not hold");

    [TestMethod]
    [DataRow("t := Now(); Key; small := UINT8(Now() - t)", CheckVerdict.Trap, "overflows")]
    [DataRow("t := Now(); Key; small := UINT8((Now() - t) MOD 1024)", CheckVerdict.Trap, "overflows")]
    [DataRow("t := Now(); Key; slots[(Now() - t) DIV 100] := TRUE", CheckVerdict.Trap, "outside 0 to 3")]
    [DataRow("t := Now(); Key; n := 1000 DIV (Now() - t)", CheckVerdict.Trap, "divides by zero")]
    [DataRow("t := Now(); Key; IF Now() - t > 500 THEN line ! go END", CheckVerdict.Deadlock, "M: line ! go")]
    [DataRow("t := Now(); Key; ASSERT(Now() - t # 4321)", CheckVerdict.Incomplete, "only some lengths")]
    [DataRow(
        "t := Now(); WHILE n < 2000000 DO INC(n) END; ASSERT(Now() - t < 1000)",
        CheckVerdict.Incomplete, "longer than a tick")]
    public void OtherFaultsAndDoubtsAreReported(string body, CheckVerdict verdict, string says) =>
        AssertVerdict(Load(Parts + body), verdict, says);

    [TestMethod]
    [DataRow("t := Now(); Naps; ASSERT(Now() - t = 40)")]
    [DataRow("CREATE Keys; WHILE TRUE DO t := Now(); Naps; ASSERT(Now() - t = 40) END")]
    [DataRow("WHILE TRUE DO t := Now(); Key; Out.Int((Now() - t) DIV 1000) END")]
    [DataRow("t := Now(); Key; small := UINT8((Now() - t) MOD 256)")]
    [DataRow("WHILE TRUE DO Key; u := Now(); IF u - t > 20 THEN PORTOUT(1, 1) END; t := u END")]
    [DataRow("WHILE TRUE DO t := Now(); REPEAT u := Now() UNTIL u - t >= 100 END")]
    [DataRow("WHILE TRUE DO t := t + 100; Nap(t - Now()); ASSERT(Now() = t) END")]
    [DataRow("CREATE Marks(line); WHILE TRUE DO Nap(8); line ? mark(mark); ASSERT(Now() - mark.at = 8) END")]
    [DataRow("t := Now(); REPEAT Nap(10); INC(n) UNTIL Now() - t >= 100; Out.Int(n)")]
    public void ACorrectUseOfTheClockIsVerified(string body) =>
        AssertVerdict(Load(Parts + body), CheckVerdict.Verified, "Verified");

    [TestMethod]
    public void ALoopIsShownByItsFirstAndLastRound()
    {
        var modules = Load("""
            VAR n : UINT8;
            BEGIN WHILE TRUE DO
            TIME ! TIMEOUT(1);
            SYSTEM.Int0 ? interrupt;
            INC(n) END
            """);
        var result = AssertVerdict(modules, CheckVerdict.Trap, "");
        Assert.HasCount(512, result.Steps);
        Lines.AreEqual(
            """
            A trap after 512 steps.
               1. TIMEOUT(1) expires
                    M.lf(4,1): M: TIME ! TIMEOUT(1)
               2. The interrupt Int0 comes
                    M.lf(5,1): M: SYSTEM.Int0 ? interrupt
                  Steps 3 to 510 repeat the 2 before them 254 times.
             511. TIMEOUT(1) expires
                    M.lf(4,1): M: TIME ! TIMEOUT(1)
             512. The interrupt Int0 comes
                    M.lf(5,1): M: SYSTEM.Int0 ? interrupt
            M.lf(6,1): error GIO5007: 'INC(n)' overflows its type. That was in 'M'.
            To replay it: c.0x512
            """,
            Lines.Of(result.ToString()));
    }

    [TestMethod]
    [DataRow("FALSE", "Steps 32 to 7905 repeat the 31 before them 254 times.", 20)]
    [DataRow("i * i MOD 41 < n MOD 37", "are left out.", 410)]
    public void NestedAndIrregularLoopsAreShortToo(string condition, string says, int mostLines)
    {
        var modules = Load($"""
            VAR n, i : INT32;
            BEGIN
              WHILE TRUE DO
                WHILE i < 30 DO IF {condition} THEN TIME ! TIMEOUT(1) ELSE TIME ! TIMEOUT(2) END; INC(i) END;
                SYSTEM.Int0 ? interrupt; i := 0; INC(n); ASSERT(n < 256)
              END
            """);
        var report = AssertVerdict(modules, CheckVerdict.AssertionFailed, says).ToString();
        Assert.IsLessThan(mostLines, report.Split('\n').Length, report);
    }

    [TestMethod]
    [DataRow("c.0x")]
    [DataRow("c.0-x2")]
    [DataRow("c.0x2x2")]
    [DataRow("cq.0")]
    [DataRow(".s")]
    [DataRow("c.0x2000000000")]
    public void AMalformedScheduleIsRefused(string schedule)
    {
        var modules = Load("BEGIN TIME ! TIMEOUT(1)");
        var error = Assert.Throws<GiottoException>(() => Verify(modules, options => options.Replay = schedule));
        Assert.AreEqual("GIO6008", error.Code);
    }
}
