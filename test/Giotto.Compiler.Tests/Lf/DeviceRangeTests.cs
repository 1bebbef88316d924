using static Giotto.Compiler.Tests.Lf.Programs;

namespace Giotto.Compiler.Tests.Lf;

/// <summary>A range holds for its address, however the memory there is read.</summary>
[TestClass]
public sealed class DeviceRangeTests
{
    private const string Types = """
        TYPE Pair = RECORD low, high : UINT8 END; Gauge = RECORD mode : UINT8; level : INT16; pair : Pair END;
          Bank = ARRAY 3 OF Gauge; Link = [all(Gauge)];
        VAR pair : Pair AT 100; gauge : Gauge AT 100; bank : Bank AT 100; word : UINT16 AT 100; top : UINT8 AT 101;
          p : Pair; g : Gauge; b : Bank; i : INT32; link : Link;

        """;

    [TestMethod]
    [DataRow("(*$RANGE 101 = 4, 9 *) BEGIN p := pair; ASSERT(p.high # 9)", "gives [0, 9]")]
    [DataRow("(*$RANGE 100 = 1, 2 *) (*$RANGE 101 = 3, 4 *) BEGIN p := pair; ASSERT(p.low * p.high # 6)", "[2, 3]")]
    [DataRow("(*$RANGE 101 = -2..2 *) BEGIN g := gauge; ASSERT(g.level # -2)", "[0, -2, [0, 0]]")]
    [DataRow("(*$RANGE 114 = 0, 7 *) BEGIN b := bank; ASSERT(b[2].pair.high = 0)", "[0, 0, [0, 7]]]")]
    [DataRow("(*$RANGE 106 = 0, 300 *) BEGIN i := 1; g := bank[i]; ASSERT(g.level = 0)", "[0, 300, [0, 0]]")]
    [DataRow("(*$RANGE 101 = 0, 1 *) BEGIN ASSERT(word = 0)", "gives 256")]
    [DataRow(
        "(*$RANGE 103 = 0, 5 *) PROCESS Take(link : Link); VAR g : Gauge; BEGIN link ? all(g); ASSERT(g.pair.low = 0) "
            + "END Take; BEGIN NEW(link); CREATE Take(link); link ! all(gauge)",
        "all([0, 0, [5, 0]]) passes")]
    public void AValueOfTheRangeReachesItsField(string source, string says) =>
        AssertVerdict(Load(Types + source), CheckVerdict.AssertionFailed, says);

    [TestMethod]
    public void OtherFieldsHoldWhatWasWritten() => AssertVerdict(
        Load(Types + "(*$RANGE 100 = 1..3 *) BEGIN top := 8; p := pair; ASSERT((p.high = 8) & (p.low IN {1..3}))"),
        CheckVerdict.Verified,
        "Verified");

    [TestMethod]
    [DataRow("(*$RANGE 100 = 0, 256 *) BEGIN ASSERT(top = 0)", "the range of '064H'")]
    [DataRow("(*$RANGE 101 = 0..999 *) (*$RANGE 103 = 0..99 *) BEGIN g := gauge", "more than 65,536 values")]
    public void WhatCannotBeCoveredIsNotVerified(string source, string says) =>
        AssertVerdict(Load(Types + source), CheckVerdict.Incomplete, says);
}
