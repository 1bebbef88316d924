namespace Giotto.Compiler.Tests.XGiotto;

/// <summary>Each rule of the 2003 dialect, and those of task bodies.</summary>
[TestClass]
public sealed class TimingTests
{
    private const string Head = """
        PROGRAM P {
          PORT INTEGER n; INTEGER m;
          EVENT INTEGER A AT a; INTEGER B AT b; INTEGER Done; INTEGER Both WHEN A & B; BOOLEAN Any WHEN Both | Done; BOOLEAN Soon WHEN B & TIME;
          TASK Set(INTEGER v) OUTPUT (INTEGER o) { o = v }
          TASK Add() OUTPUT (INTEGER o) { o++ }
          TASK Idle(INTEGER v) OUTPUT () { }
          TASK Slow [2.5ms] () OUTPUT (INTEGER o) COMPLETION [INTEGER e] { o++; e = e + 10 }
          TIMING Note() { Set(TIME)(n)[] }
        """;

    [TestMethod]
    [DataRow("[]Note()", "", "2:n=1")]
    [DataRow("Note()[3]", "", "4:n=3")]
    [DataRow("[0]Note()", "", "1:n=0")]
    [DataRow("[2A]Note()", "1:A 4.5:A 7:A", "5:n=4")]
    [DataRow("WHENEVER [30] { [0]Note() }", "", "31:n=30 61:n=60 91:n=90")]
    [DataRow("WHENEVER [30] UNTIL [60] { [0]Note() }", "", "31:n=30")]
    [DataRow("DO { [0]Note() } WHENEVER [2A] UNTIL [B]", "1:A 2:A 3:A 4:B 5:A", "1:n=0 3:n=2")]
    [DataRow("WHENEVER [A] { IF ^A & !^B { Set(A)(n)[] } }; WHENEVER [9] UNTIL [10] { IF ^A { } ELSE IF A == 7 { Set(A)(m)[] } }", "1:A=7", "2:n=7 10:m=7")]
    [DataRow("Add()(n)[A]; [A]Note(); WHENEVER [A] { Set(n)(m)[] }", "3:A", "3:n=1 4:n=3 4:m=1")]
    public void ReactionsRunInTheReportsOrder(string main, string events, string outputs) => Assert.AreEqual(outputs, Run(main, events));

    [TestMethod]
    [DataRow("[A]Note(); [A]Note(); [2A]Note()", "1:A 2:A", "1:Set 2:Set")]
    [DataRow("Idle(1)()[A]; Idle(1)()[A]; Idle(2)()[A]; Idle(1)()[B]", "", "0:Idle 0:Idle 0:Idle")]
    [DataRow("WHENEVER [A] { Idle(A)()[B] }", "1:A=1 2:A=1 3:A=2 4:B 5:A=1", "1:Idle 3:Idle 5:Idle")]
    public void AReactionIsNotRepeatedInItsSet(string main, string events, string releases) => Assert.AreEqual(releases, Run(main, events, "release"));

    [TestMethod]
    public void AnOutputStartsWithItsPortsValueAtRelease() =>
        Assert.AreEqual("2:n=1 3:n=1 4:n=2 5:n=2", Run("DO { Add()(n)[2] } WHENEVER [1] UNTIL [4]", ""));

    [TestMethod]
    public void ComposedEventsComeInTheInstantThatCompletesThem() => Assert.AreEqual(
        "0.5:B=4 1:Soon=true 2:A=1 2:Both=1 2:Any=true 3:A=2 4.5:B=6 4.5:Both=6 4.5:Any=true 4.5:Soon=true",
        Run("", "0.5:B=4 2:A=1 3:A=2 4.5:B=6", "event"));

    [TestMethod]
    [DataRow("Slow()(n)[Done][Done]; WHENEVER [Done] { Set(Done)(m)[] }", "", "2.5:n=1 3:m=10")]
    [DataRow("Slow()(n)[1][Done]; WHENEVER [Done] { Set(Done)(m)[] }", "", "1:n=1 3:m=10")]
    [DataRow("Add()(n)[Done][Done]; [1]Note()", "", "1:n=1 2:n=1")]
    [DataRow("Slow()(n)[Done][Done]; WHENEVER [Done] { Set(Done)(m)[] }", "0.2:Done=33", "0.2:n=1 1:m=33")]
    public void ACompletionComesAfterTheWcetOrWhenTheInputsSay(string main, string events, string outputs) => Assert.AreEqual(outputs, Run(main, events));

    [TestMethod]
    public void UnboundedInstancesMeetAStatedLimit() =>
        Assert.StartsWith("error GIO5008: There are more than 1,024 live instances of task 'Idle'",
            Run("WHENEVER [A] { Idle(A)()[B] }", string.Join(' ', Enumerable.Range(0, 1_100).Select(index => $"1:A={index}"))));

    [TestMethod]
    [DataRow("INTEGER", "2147483647 + 1", "-2147483648")]
    [DataRow("INTEGER", "-(-2147483648) * 3", "-2147483648")]
    [DataRow("INTEGER", "10 - 2 - 3 * 2", "2")]
    [DataRow("REAL", "7 / 2", "3.5")]
    [DataRow("REAL", "1 / 0", "Infinity")]
    [DataRow("REAL", "0.1 + 0.2", "0.3")]
    [DataRow("REAL", "16777217", "16777216")]
    [DataRow("BOOLEAN", "TRUE | FALSE & FALSE", "true")]
    [DataRow("BOOLEAN", "(1 < 1.5) == !(0 / 0 == 0 / 0)", "true")]
    [DataRow("BOOLEAN", "(1 > 2) & (v[5] > 0)", "false")]
    [DataRow("V", "v", "[0 0]")]
    public void ExpressionsHave32Bits(string type, string expression, string value) => Assert.AreEqual(
        $"1:x={value}",
        Runs.Of($"PROGRAM P {{ TYPE V ARRAY 2 OF INTEGER; PORT {type} x; TASK T() OUTPUT ({type} o) VAR (V v) {{ o = {expression} }} {{ T()(x)[] }} }}"));

    private static string Run(string main, string events, string kind = "output") => Runs.Of($"{Head} {{ {main} }} }}", events, kind);
}
