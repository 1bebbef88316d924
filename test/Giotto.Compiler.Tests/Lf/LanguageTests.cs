using Giotto.Compiler.Tests.Easm;
using static Giotto.Compiler.Tests.Lf.Programs;

namespace Giotto.Compiler.Tests.Lf;

[TestClass]
public sealed class LanguageTests
{
    private const string Show = "PROCESS Show(n : INT32); BEGIN Out.Int(n); Out.Ln END Show;\n";

    [TestMethod]
    public void DataBehavesAsValues() => Assert.AreEqual("-4 1 -1 7 164 164 A 3 pump 9 0 é! yes", Run(Show + """
        CONST Hex = 0A4H; Letter = 41X;
        TYPE Name = ARRAY 6 OF CHAR; Part = RECORD name : Name; flag : BOOLEAN; class, size : INT16 END; Parts = ARRAY 3 OF Part;
        VAR a, b : INT8; u : UINT16; parts, copy : Parts; s : SET8; wide : SET32; c : CHAR;
        BEGIN
          a := -7; b := 2; Show(a DIV b); Show(a MOD b); Show(a MOD (-b)); Show(ABS(a));
          u := Hex; Show(INT32(u)); Show($a4); Out.Char(Letter); Out.Ln; Show(ASH(a, -1) + 7);
          parts[1].name := "pumps!"; parts[1].name := "pump"; parts[1].class := 9; copy := parts; parts[1].class := 0;
          Out.String(copy[1].name); Out.Ln; Show(copy[1].class); Show(parts[1].class);
          c := "é"; Out.Char(c); Out.String("!"); Out.Ln;
          s := {0, b..3} - {3}; wide := -s; wide := wide * {0..9, 31} + {31};
          IF (2 IN s) & ~(3 IN s) & (wide = {1, 3..7, 31}) & ~(a IN wide) & (UINT8(s) = 5) & (copy[1].name = "pump") & (copy[1].name < "pun") & (c > "z")
          THEN Out.String("yes") END
        """));

    [TestMethod]
    public void ControlStructuresAndCallsRunInOrder() => Assert.AreEqual("10 20 20 30 40 3 1 11 21 2 12 55 1 0 5", Run(Show + """
        VAR i, calls : INT32; list : ARRAY 3 OF INT32;
        PROCESS Next() : INT32; BEGIN INC(calls) RETURN calls END Next;
        PROCESS Fib(n : INT32) : INT32; BEGIN IF n < 2 THEN RETURN n END; RETURN Fib(n - 1) + Fib(n - 2) END Fib;
        PROCESS Even(n : INT32) : BOOLEAN; BEGIN RETURN (n = 0) OR Odd(n - 1) END Even;
        PROCESS Odd(n : INT32) : BOOLEAN; BEGIN RETURN (n # 0) & Even(n - 1) END Odd;
        PROCESS Outer(VAR total : INT32; depth : INT32);
        VAR own : INT32;
          PROCESS Middle;
            PROCESS Inner; BEGIN INC(own); INC(total, depth) END Inner;
          BEGIN Inner; IF depth > 1 THEN Outer(total, depth - 1) END; Inner END Middle;
        BEGIN Middle; ASSERT(own = 2) END Outer;
        PROCESS Find(n : INT32) : INT32; VAR i : INT32; BEGIN WHILE TRUE DO IF i * i >= n THEN RETURN i END; INC(i) END END Find;
        BEGIN
          WHILE i < 5 DO CASE i OF 0: Show(10) | 1..2, 7: Show(20) | | 3: Show(30) ELSE Show(40) END; INC(i) END;
          REPEAT DEC(i) UNTIL i < 4; Show(i);
          Show(calls + Next()); Show(Next() + calls * 5 - 1); Show(calls + Next() * 6 + 1);
          calls := 1; INC(list[Next()], 2); Show(list[2]);
          i := 0; Outer(i, 3); Show(i); Show(Fib(10)); Show(INT32(Even(40))); Show(INT32(Odd(40))); Show(Find(20))
        """));

    [TestMethod]
    [DataRow("i := 127; INC(i)", "M.lf(3,17): error GIO5007: 'INC(i)' overflows its type. That was in 'M' of 'M', at logical time 0 us.")]
    [DataRow("i := 100; n := i + i", "(3,22): error GIO5007: 'i + i' overflows")]
    [DataRow("u := u - 1", "'u - 1' overflows")]
    [DataRow("u := 0FFFFFFFFH; u := u * u", "'u * u' overflows")]
    [DataRow("n := -2147483648; n := n DIV (-1)", "overflows")]
    [DataRow("n := -2147483648; n := ABS(n)", "'ABS(n)' overflows")]
    [DataRow("n := 3; n := ASH(n, 30)", "'ASH(n, 30)' overflows")]
    [DataRow("n := -1; u := UINT32(n)", "'UINT32(n)' overflows")]
    [DataRow("n := 1 MOD n", "'1 MOD n' divides by zero")]
    [DataRow("WHILE TRUE DO list[n] := 1; INC(n) END", "(3,21): error GIO5007: 'list[n]' has the index 3, outside 0 to 2")]
    [DataRow("n := 8; s := {n}", "has the element 8, outside 0 to 7")]
    [DataRow("p ! go", "(3,7): error GIO5007: 'p ! go' uses a port that has no channel yet")]
    [DataRow("CASE n OF 1: END", "'CASE n' has no clause for its value")]
    [DataRow("ASSERT(n > 0)", "'ASSERT(n > 0)' does not hold")]
    [DataRow("n := Lost()", "'END' of 'Lost' is reached without a RETURN")]
    public void ChecksTrapAtTheirPlace(string commands, string fault) => Assert.Contains(fault, Run(
        "VAR i : INT8; n : INT32; u : UINT32; s : SET8; list : ARRAY 3 OF INT32; PORT p : [go]; PROCESS Lost() : INT32; BEGIN END Lost;\nBEGIN " + commands));

    [TestMethod]
    [DataRow("PROCESS P; VAR a : ARRAY 100000 OF INT32; BEGIN P END P; BEGIN P")]
    [DataRow("PORT p : [go]; PROCESS P; VAR a : ARRAY 4000000 OF INT32; BEGIN p ? go END P; BEGIN NEW(p); WHILE TRUE DO CREATE P END")]
    public void GrowthWithoutEndTraps(string source) => Assert.Contains("needs more than the 256 MiB", Run(source));

    [TestMethod]
    public void GuardsPairOnlyWithPlainPartnersAndExamineEverySender() => Assert.AreEqual("3 0 2 1 9 7", Run(Show + """
        TYPE Line = [Job(INT32, CHAR), Ask(INT8), never];
        PORT line : Line; unset : Line;
        VAR id, asked : INT32; tag : CHAR;
        PROCESS Sender(id : INT32); BEGIN line ! Job(id, "j") END Sender;
        PROCESS Selecting; BEGIN (*$IDLE*) SELECT WHEN line ! never THEN Show(99) END END Selecting;
        PROCESS Asker; VAR n : INT32; BEGIN line ? Ask(n); Show(n); line ! Job(7, "k") END Asker;
        PROCESS Wanted(id, wish : INT32) : BOOLEAN; BEGIN RETURN id = wish END Wanted;
        BEGIN
          NEW(line); CREATE Selecting; CREATE Sender(1); CREATE Sender(2); CREATE Sender(3); TIME ! TIMEOUT(1);
          SELECT WHEN line ? never THEN Show(98) WHEN line ? Job(id, tag) & id = 3 THEN Show(id) END;
          id := 0; CREATE Asker;
          SELECT WHEN line ? Job(id, tag) & id > 5 THEN Show(97) WHEN TIME ? NOW(asked) & asked > 0 THEN Show(id) END;
          SELECT WHEN line ? Job(id, tag) & Wanted(id, 2) THEN Show(id) WHEN unset ! Ask(INT8(1 DIV (id - id))) & id < 0 THEN END;
          line ? Job(id, tag); Show(id);
          SELECT WHEN line ! Ask(9) THEN END; line ? Job(id, tag); Show(id)
        """));

    [TestMethod]
    public void TimeIsLogical() => Assert.AreEqual("5 12 30 42 50", Run(Show + """
        VAR now : INT32;
        PROCESS After(ticks : UINT8); VAR now : INT32; BEGIN TIME ! TIMEOUT(ticks); TIME ? NOW(now); Show(now) END After;
        PROCESS Both; BEGIN CREATE After(12); CREATE After(5) END Both;
        BEGIN
          Both; TIME ! TIMEOUT(0); After(18);
          SELECT WHEN TIME ? NOW(now) & now >= 42 THEN Show(now) END;
          After(8)
        """));

    [TestMethod]
    public void PortsAreSharedAndChannelsAreReused() => Assert.AreEqual("499500 2", Run(Show + """
        TYPE Line = [v(INT32)]; Pair = RECORD there, back : Line END;
        PORT kept : Line;
        VAR i, sum, n : INT32;
        PROCESS Open(VAR port : Line); BEGIN NEW(port) END Open;
        PROCESS Echo(n : INT32) : INT32;
        PORT pair : Pair;
          PROCESS Mirror; VAR n : INT32; BEGIN pair.there ? v(n); pair.back ! v(n) END Mirror;
        BEGIN Open(pair.there); Open(pair.back); CREATE Mirror; pair.there ! v(n); n := 0; pair.back ? v(n); RETURN n END Echo;
        PROCESS Late(port : Line); BEGIN port ! v(2) END Late;
        BEGIN
          NEW(kept); CREATE Late(kept);
          WHILE i < 1000 DO sum := sum + Echo(i); INC(i) END;
          Show(sum); kept ? v(n); Show(n)
        """));

    [TestMethod]
    public void ModulesExportAndStartAfterTheirImports() => Assert.AreEqual("6 7", Run(Load(
        """
        MODULE App; IMPORT Out, Store;
        VAR row : Store.Row; sum : INT32;
        BEGIN row[0] := Store.Width; row[1] := 4; Store.ask ! Sum(row); Store.ask ? Is(sum); Out.Int(sum); Out.Ln; Out.Int(Store.Total(row) + 1) END App.
        """,
        """
        MODULE Store;
        CONST Width* = 2;
        TYPE Row* = ARRAY Width OF INT32; Asking* = {Sum(Row), Is(INT32)};
        VAR i : INT32; row : Row;
        PORT ask* : Asking;
        PROCESS Total*(VAR row : Row) : INT32; BEGIN RETURN row[0] + row[1] END;
        BEGIN WHILE i < 1000000 DO INC(i) END; NEW(ask); ask ? Sum(row); ask ! Is(Total(row)) END Store;
        """)));

    [TestMethod]
    public void NoLoopStarvesAnInterruptATimerOrAGuard() => Assert.AreEqual("2 2 7 50 both", Run(
        Show + """
        PORT a, b : [go];
        VAR na, nb : INT32;
        PROCESS Spin; VAR s : SET8; BEGIN WHILE TRUE DO s := -s END END Spin;
        PROCESS A; BEGIN WHILE TRUE DO a ! go END END A;
        PROCESS B; BEGIN WHILE TRUE DO b ! go END END B;
        PROCESS Handle; VAR now : INT32; BEGIN WHILE TRUE DO SYSTEM.Int3 ? interrupt; TIME ? NOW(now); Show(now) END END Handle;
        PROCESS Wake; VAR now : INT32; BEGIN TIME ! TIMEOUT(50); TIME ? NOW(now); Show(now) END Wake;
        BEGIN
          NEW(a); NEW(b); CREATE Wake; CREATE Handle; CREATE Spin; CREATE Spin; CREATE A; CREATE B; TIME ! TIMEOUT(60);
          WHILE na + nb < 40 DO TIME ! TIMEOUT(0); SELECT WHEN a ? go THEN INC(na) WHEN b ? go THEN INC(nb) END END;
          IF (na > 5) & (nb > 5) THEN Out.String("both") END
        """,
        "2.5:SYSTEM.Int3 2.5:SYSTEM.Int3 7:SYSTEM.Int3"));

    [TestMethod]
    public void TheDeviceSeesEachAccessWithItsAddressAndWidth()
    {
        var device = new Recorder();
        var modules = Load(Show + """
            TYPE Cell = RECORD glyph : CHAR; color : INT16 END;
            VAR screen : ARRAY 4 OF Cell AT 08000H; i : INT32; word : INT16; copy : Cell;
            BEGIN
              i := 2; screen[i].color := -2; INC(screen[i].color); screen[i].glyph := "x"; copy := screen[2]; Show(copy.color); Out.Char(copy.glyph);
              PORTOUT(40H, 300); PORTOUT(41H, "a"); PORTIN(40H, word); Show(word)
            """);
        Assert.AreEqual("-1 x300", Run(modules, device: device));
        Assert.AreEqual("8007=FEFF 8007=FFFF 8006=78 40:2=300 41:1=97", string.Join(' ', device.Log));
    }

    [TestMethod]
    public void AnInputsFilePlaysTheHost() => Assert.AreEqual(
        "0:line.Back? 0.5:line.Put=4 1:line.Back=5 3:line.stop",
        Machines.Trace(
            Load("""
                PORT line* : [Put(UINT8), Back(UINT8), stop]; VAR n : UINT8;
                BEGIN TIME ! TIMEOUT(1); NEW(line); line ? Put(n); line ! Back(n + 1); line ? stop
                """),
            "0:M.line.Back? 0.5:M.line.Put#4 3:M.line.stop").Brief("event output"));

    [TestMethod]
    public void AHundredThousandProcessesLive() => Assert.AreEqual("100000", Run(Show + """
        PORT line : [add(INT32)]; VAR i, n, sum : INT32;
        PROCESS One; BEGIN line ! add(1) END One;
        BEGIN
          NEW(line); WHILE i < 100000 DO CREATE One; INC(i) END;
          WHILE i > 0 DO line ? add(n); INC(sum, n); DEC(i) END; Show(sum)
        """));

    private sealed class Recorder : Device
    {
        public List<string> Log { get; } = [];

        public override void Out(uint address, int size, uint value)
        {
            Log.Add($"{address:X}:{size}={value}");
            base.Out(address, size, value);
        }

        public override void Write(uint address, ReadOnlySpan<byte> value)
        {
            Log.Add($"{address:X}={Convert.ToHexString(value)}");
            base.Write(address, value);
        }
    }

    [TestMethod]
    public void ModulesThatShareAChannelCannotBeOnTwoNodes()
    {
        var modules = Load("MODULE A; PORT p* : [s]; BEGIN NEW(p); p ? s END A.", "MODULE B; IMPORT A; BEGIN A.p ! s END B.");
        using var cluster = new Cluster([.. modules], "A:a", "B:b");
        Assert.AreEqual("GIO6007", Assert.ThrowsExactly<GiottoException>(() => cluster.Start("b")).Code);
    }

    [TestMethod]
    public void HundredsOfClausesAndWaitsAreEachReached()
    {
        var clauses = string.Join(" | ", Enumerable.Range(0, 600).Select(value => $"{value} : p ! v({value})"));
        Assert.AreEqual("179700", Run($"""
            TYPE Line = [v(INT32)];
            PROCESS Count(p : Line); VAR i : INT32; BEGIN WHILE i < 600 DO CASE i OF {clauses} END; INC(i) END END Count;
            PORT p : Line; VAR n, sum : INT32;
            BEGIN NEW(p); CREATE Count(p); REPEAT p ? v(n); sum := sum + n UNTIL n = 599; Out.Int(sum)
            """));
    }
}
