using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.XGiotto;

namespace Giotto.Compiler.Tests.Replays;

/// <summary>The languages whose programs take events. TDL has random programs of its own.</summary>
public enum EventLanguage
{
    Scopes,
    Timings,

    /// <summary>xGiotto, with several instances of a task that begin and end together.</summary>
    Twins,
    Easm,
    Lf,
}

/// <summary>
/// Writes a random program with its class. That takes a <c>Func&lt;int&gt;</c>, which gives a value from outside,
/// and an <c>Action</c>, which takes some time.
/// </summary>
internal sealed class LiveProgramWriter(string name, Random random)
{
    public SourceFile[] Write(EventLanguage language) => language switch
    {
        EventLanguage.Easm => Files("easm", Easm(), """
            int ReadLevel() => outside();
            void Show(int value) { if (value % 5 == 0) delay(); }
            void F0(int raw, ref int a) { delay(); a = ((3 * a) + raw) % 9973; }
            void F1(int a, ref int b) { delay(); b = ((5 * b) + a + 1) % 9973; }
            """),
        EventLanguage.Lf => Files("lf", Lf(), """
            public override uint In(uint address, int size) { delay(); return (uint)outside() % 200; }
            public override void Read(uint address, Span<byte> value) => value.Fill((byte)outside());
            """, " : Device"),
        _ => Files("xg", XGiotto(language), """
            bool GetC() => outside() % 2 == 0;
            void SetP0(int value) { if (value % 5 == 1) delay(); }
            int Work(int value) { delay(); return value % 9973; }
            """),
    };

    private SourceFile[] Files(string extension, string program, string members, string parent = "") =>
    [
        new($"{name}.{extension}", program),
        new($"{name}.cs", $$"""
            namespace App;
            public partial class {{name}}(Func<int> outside, Action delay){{parent}}
            {
            {{members}}
            }
            """),
    ];

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Some(int most, string separator, Func<string> write) =>
        string.Join(separator, Enumerable.Range(0, random.Next(1, most + 1)).Select(_ => write()));

    private string XGiotto(EventLanguage language) => language == EventLanguage.Twins
        ? Twins()
        : new ReactionWriter(random, isForRealTime: true).Program(name, language == EventLanguage.Timings);

    private string Twins() => $$"""
        PROGRAM {{name}} { PORT bool c; int p0; int p1; int p2; EVENT bool A;
        TASK T(int i) OUTPUT (int o) { o = Work(i + (3 * o) + 1); }
        { WHENEVER [2] { T(p1)(p0)[2]; T(p{{random.Next(3)}})(p1)[{{random.Next(1, 3)}}]; IF c { T(p0)(p2)[2] } } } }
        """;

    // Each block ends with one trigger, so their number stays at three.
    private string Easm() => $"""
        environment int level uses readLevel
        environment signal A
        environment signal B
        internal int raw
        internal int a
        internal int b
        output int gauge uses show
        function sample copies level to raw
        function f0 reads raw writes a
        function f1 reads a writes b
        function publish copies b to gauge
        psh(1); emp(clk)(L0:); emp(A)(L1:); emp(done)(L2:); cal(clk)(f0)(done); cal(B)(f1); pop; ret
        {string.Join('\n', Enumerable.Range(0, 4).Select(index => $"L{index}: {Some(3, "; ", EasmStep)}; {EasmTrigger()}"))}
        """;

    private string EasmStep() => Pick(
        "red(sample)",
        "wrt(publish)",
        $"psh({random.Next(1, 6)}); cal({Pick("clk", "clk", "A")})(f{random.Next(2)}){Pick("", "(done)")}; pop",
        $"psh({random.Next(1, 4)}); cal(clk)(f{random.Next(2)})(done); pop",
        $"psh({random.Next(1, 4)}); trm(clk)(f{random.Next(2)}); pop");

    private string EasmTrigger() =>
        $"psh({random.Next(1, 3)}); emp({Pick("clk", "clk", "clk", "A", "B", "done")})(L{random.Next(4)}:); pop; ret";

    private string Lf() => $"""
        MODULE {name}; IMPORT Out, SYSTEM;
        TYPE Line = [item(INT32)];
        PORT line : Line;
        PROCESS Sum; VAR n : INT32; BEGIN WHILE TRUE DO line ? item(n); Out.Int(n); Out.Ln END END Sum;
        {string.Join('\n', Enumerable.Range(0, 3).Select(LfProcess))}
        BEGIN NEW(line); CREATE Sum; CREATE P0; CREATE P1; CREATE P2
        END {name}.
        """;

    private string LfProcess(int index) => $"""
        PROCESS P{index}; VAR n : INT32; v : UINT8; status : UINT8 AT 40;
        BEGIN WHILE TRUE DO {LfWait()}; {Some(3, "; ", LfStep)}; line ! item(n) END END P{index};
        """;

    private string LfWait() => Pick($"SYSTEM.Int{random.Next(2)} ? interrupt", $"TIME ! TIMEOUT({random.Next(1, 6)})");

    private string LfStep() => Pick(
        $"PORTIN({random.Next(2)}, v); n := (3 * n + INT32(v)) MOD 9973",
        "n := (n + INT32(status)) MOD 9973",
        "TIME ? NOW(n)",
        $"IF n MOD 2 = 0 THEN {LfWait()} END");
}
