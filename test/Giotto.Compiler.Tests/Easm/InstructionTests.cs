using Giotto.Easm;
using static Giotto.Compiler.Tests.Easm.Machines;

namespace Giotto.Compiler.Tests.Easm;

/// <summary>The numbers are those of the definitions and figures in the E machine report.</summary>
[TestClass]
public sealed class InstructionTests
{
    private const string Ports = """
        environment int level; environment signal bell; internal int a; internal int b; internal boolean flag; output int lamp
        function get copies level to a; function move copies a to b; function put copies b to lamp; function back copies lamp to a

        """;

    [TestMethod]
    public void OpcodesAreTheAppendixs() =>
        Assert.AreEqual(
            "nop emp des com red wrt prd cmp jmp imp set ret cal pol snd trm psh pop add neq", string.Join(' ', Opcodes.All.Select(Opcodes.Mnemonic)));

    // A trigger for as many ticks as the top of the stack shows that value.
    [TestMethod]
    [DataRow("4.2", "psh(3); psh(7)", "7:x", 2)]
    [DataRow("4.3", "psh(3); psh(7); pop", "3:x", 1)]
    [DataRow("4.4", "psh(3); add(4); add(-2)", "5:x", 1)]
    [DataRow("4.4, at the floor", "psh(3); add(-9); add(2)", "2:x", 1)]
    [DataRow("4.5, equal", "psh(3); neq(3); add(10)", "10:x", 2)]
    [DataRow("4.5, unequal", "psh(3); neq(4); add(10)", "11:x", 2)]
    [DataRow("4.5 keeps its operand", "psh(3); neq(4); pop", "3:x", 1)]
    [DataRow("4.6, zero", "psh(5); psh(0); cmp(On:); add(1); On: nop", "5:x", 1)]
    [DataRow("4.6, not zero", "psh(5); psh(2); cmp(On:); add(1); On: nop", "6:x", 1)]
    [DataRow("4.7", "psh(5); jmp(On:); add(1); On: nop", "5:x", 1)]
    [DataRow("4.8", "psh(5); psh(On:); ret; add(1); On: nop", "5:x", 1)]
    [DataRow("4.9", "psh(5); nop", "5:x", 1)]
    public void TheStack(string definition, string code, string calls, int depth) =>
        Assert.AreEqual(calls, Run($"{code}; emp(clk)(X:); {string.Concat(Enumerable.Repeat("pop; ", depth))} ret; X: com(x); ret"), definition);

    [TestMethod]
    [DataRow("Figure 1", "psh(6); L: neq(0); cmp(E:); com(f); add(-3); jmp(L:); E: pop; ret", "", "0:f 0:f")]
    [DataRow("4.10 and Figure 2, false", "prd(p); cmp(E:); com(f); E: com(g); ret", "", "0:g")]
    [DataRow("4.10 and Figure 2, true", "prd(p); cmp(E:); com(f); E: com(g); ret", "0:p=true", "0:f 0:g")]
    [DataRow("4.11, 4.12 and Figure 3", "set(4)(B:); prd(p); cmp(J:); set(4)(A:); J: imp(4); A: com(f); B: com(g); ret", "0:p=true", "0:f 0:g")]
    [DataRow("4.12 outlasts its trigger",
        "set(0)(A:); T: psh(40); tmp(T:); pop; imp(0); A: com(a); set(0)(B:); ret; B: com(b); set(0)(A:); ret", "", "0:a 40:b 80:a")]
    [DataRow("4.15 as a call, Figure 5", "psh(0); emp(clk)(P:); com(after); pop; ret; P: com(f); ret", "", "0:f 0:after")]
    [DataRow("4.15 in a loop, Figure 6", "psh(0); L: emp(clk)(P:); add(7); neq(21); cmp(E:); jmp(L:); E: pop; ret; P: com(g); ret", "", "0:g 7:g 14:g")]
    [DataRow("4.15 counts from now",
        "environment signal s; psh(1); emp(s)(A:); pop; ret; A: psh(2); emp(s)(B:); pop; ret; B: com(f); ret", "1:s 2.5:s 4:s 9:s", "4:f")]
    [DataRow("4.15 counts ticks", "environment signal s; psh(1); emp(s)(A:); pop; ret; A: psh(2); emp(clk)(B:); pop; ret; B: com(f); ret", "2.5:s", "4:f")]
    [DataRow("4.22, order", "psh(9); tmp(B:); add(-5); tmp(L:); add(5); tmp(A:); pop; ret; L: psh(5); tmp(C:); pop; ret; A: com(a); ret; B: com(b); ret; C: com(c); ret", "", "9:b 9:a 9:c")]
    [DataRow("4.16 takes all twins", "psh(9); tmp(A:); tmp(A:); tmp(B:); des(clk)(A:); pop; ret; A: com(a); ret; B: com(b); ret", "", "9:b")]
    [DataRow(
        "4.16 counts from now", "psh(9); tmp(A:); add(1); tmp(A:); add(-6); tmp(D:); pop; ret; D: psh(5); des(clk)(A:); pop; ret; A: com(a); ret", "", "10:a")]
    [DataRow("4.16 spares the active", "psh(9); tmp(D:); tmp(A:); pop; ret; D: psh(0); des(clk)(A:); pop; ret; A: com(a); ret", "", "9:a")]
    public void Control(string definition, string code, string inputs, string calls) => Assert.AreEqual(calls, Run(code, inputs), definition);

    [TestMethod]
    public void TwoRatesRunUntilAPredicateHolds() => Assert.AreEqual("0:slow 0:fast 15:fast 30:slow 30:fast 45:fast", Run(
        """
        Major: com(slow); set(0)(Minor:); jmp(Both:)
        Minor: set(0)(Major:)
        Both:  com(fast); psh(15); tmp(Check:); pop; ret
        Check: prd(stop); cmp(Go:); ret
        Go:    imp(0)
        """,
        "50:stop=true"), "Figure 7");

    [TestMethod]
    [DataRow("4.1, 4.13, 4.14 and Figure 4", "red(get); com(move); wrt(put); red(get); com(move); wrt(put); ret", "0:level=4", "0:level=4 0:lamp=4 0:lamp=4")]
    [DataRow("4.13 reads outputs", "red(get); com(move); wrt(put); psh(2); pol(clk)(back); pop; ret", "0:level=4", "0:level=4 0:lamp=4 2:back=completed 2:a=4")]
    [DataRow("4.17 and Figure 8", "red(get); psh(20); cal(clk)(move); tmp(W:); add(-1); tmp(W:); pop; ret; W: wrt(put); ret", "0:level=4",
        "0:level=4 19:lamp=0 20:move=completed 20:b=4 20:lamp=4")]
    [DataRow("4.17 reads at once", "red(get); psh(5); cal(clk)(move); add(-3); tmp(R:); pop; ret; R: red(get); ret", "0:level=4 1:level=9",
        "0:level=4 2:level=9 5:move=completed 5:b=4")]
    [DataRow("Figure 9", "red(get); psh(6); cal(clk)(move)(fin); add(-5); emp(fin)(W:); pop; ret; W: wrt(put); ret", "0:level=4",
        "0:level=4 6:move=completed 6:b=4 6:lamp=4")]
    [DataRow("4.17 on another signal", "psh(2); cal(bell)(move); pop; ret", "1.5:bell 7.25:bell", "7.25:move=completed 7.25:b=0")]
    [DataRow("4.19", "psh(3); pol(clk)(get)(got); add(-2); emp(got)(W:); pop; ret; W: com(move); wrt(put); ret", "0:level=4 1:level=9",
        "0:level=4 3:get=completed 3:a=4 3:lamp=4")]
    [DataRow("4.20 and Figure 10", "red(get); psh(15); cal(clk)(move); tmp(W:); pop; ret; W: psh(5); snd(clk)(put)(sent); pop; ret", "0:level=4",
        "0:level=4 15:move=completed 15:b=4 20:put=completed 20:lamp=4 20:sent")]
    [DataRow("4.18 within its count", "psh(3); cal(clk)(move); add(1); cal(clk)(move); cal(clk)(f); add(-1); trm(clk)(move); pop; ret", "",
        "0:move=terminated 4:move=completed 4:b=0 4:f=completed")]
    [DataRow("4.18 on its signal", "psh(3); snd(clk)(put)(sent); snd(bell)(put); trm(bell)(put); pop; ret", "1:bell 1:bell 1:bell",
        "0:put=terminated 3:put=completed 3:lamp=0 3:sent")]
    public void Data(string definition, string code, string inputs, string rows) =>
        Assert.AreEqual(rows, Run(Ports + code, inputs, "sensor output actuator completion signal"), definition);

    [TestMethod]
    public void TwoCompletionsAtOnceCountOneOccurrence() => Assert.AreEqual("0:f 0:g 0:h 5:second", Run(
        "psh(3); cal(clk)(f)(fin); cal(clk)(g)(fin); add(2); cal(clk)(h)(fin); add(-3); emp(fin)(S:); pop; ret; S: com(second); ret"), "4.21");

    [TestMethod]
    public void AFunctionReadsTheCountOfASignal() => Assert.AreEqual("7:now=7", Run(
        "internal long t; output long now; function get copies clk to t; function put copies t to now; psh(7); tmp(T:); pop; ret; T: red(get); wrt(put); ret",
        kinds: "actuator"));

    [TestMethod]
    public void SeedsChooseEveryAllowedMomentAndNoOther()
    {
        var machines = Assemble(true, "psh(5); cal(clk)(f); pop; ret");
        string Seeded(int seed, double late) => Trace(machines, "", options => (options.CompletionSeed, options.LateShare) = (seed, late)).Brief("completion");
        Assert.AreEqual(
            "1:f=completed 2:f=completed 3:f=completed 4:f=completed 5:f=completed 5:f=discarded",
            string.Join(' ', Enumerable.Range(0, 60).Select(seed => Seeded(seed, 0.1)).Distinct().Order(StringComparer.Ordinal)));
        Assert.AreEqual(Seeded(3, 0.5), Seeded(3, 0.5));
    }

    [TestMethod]
    [DataRow("2.5:move#1", "", "3:move=completed 3:b=0 3:after")]
    [DataRow("6:move#1", "", "6:move=discarded")]
    [DataRow("1.5:move#1", "add(-4); trm(clk)(move);", "2:move=terminated")]
    [DataRow("2.5:move#1", "add(-4); trm(clk)(move);", "3:move=completed 3:b=0 3:after")]
    public void ARecordedCompletionTakesEffectAtTheNextOccurrenceOrNever(string inputs, string more, string rows) => Assert.AreEqual($"0:move {rows}", Run(
        $"{Ports} psh(1); emp(fin)(A:); add(5); cal(clk)(move)(fin); {more} pop; ret; A: com(after); ret", inputs, "call completion output"));

    [TestMethod]
    [DataRow("L: prd(p); cmp(L:); ret", "M.easm(1,12): error GIO5007: One trigger has run 100,000 instructions in no time")]
    [DataRow("imp(0); set(0)(E:); E: ret", "M.easm(1,1): error GIO5007: No 'set' has run yet")]
    [DataRow("set(0)(A:); set(0)(B:); imp(0); A: ret; B: pop; ret",
        "M.easm(1,44): error GIO5007: 'pop' needs a value, but the stack is empty. That was in 'B' of 'M'")]
    [DataRow("set(0)(A:); set(0)(B:); imp(0); A: ret; B: psh(1); jmp(B:)", "GIO5007: The stack is full")]
    [DataRow("set(0)(A:); set(0)(B:); imp(0); A: ret; B: psh(99); ret", "GIO5007: 'ret' finds 99")]
    [DataRow("set(0)(A:); set(0)(B:); imp(0); A: ret; B: psh(0); cal(clk)(f); pop; ret", "GIO5007: 'cal' finds 0")]
    [DataRow("set(0)(A:); set(0)(B:); imp(0); A: ret; B: nop", "GIO5007: Execution goes on past")]
    [DataRow("T: psh(1); tmp(T:); tmp(T:); pop; ret", "GIO5008: There are more than 65,536 waiting triggers at logical time 16 ms")]
    [DataRow("psh(300); L: cal(clk)(f); add(-1); neq(1); cmp(E:); jmp(L:); E: pop; ret", "GIO5008: There are more than 256 live calls of 'M.f'")]
    public void WhatTheVerifierCannotDecideFaultsWithItsPlace(string code, string fault) => Assert.Contains(fault, Run(code, kinds: ""));

    [TestMethod]
    public void CodeThatWasNotVerifiedIsRefusedAtLoad() =>
        Assert.StartsWith("error GIO4002: 'M.ecode' is refused: at address 1, GIO2205", Trace(Assemble(false, "nop; pop; ret")).Single());
}
