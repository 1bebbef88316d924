using Giotto.CodeFixes;
using Giotto.Generators.Analyzers;

namespace Giotto.Compiler.Tests.Analyzers;

[TestClass]
public sealed class CodeFixTests
{
    [TestMethod]
    public Task MissingMethodsAreCreatedAndATasksIsStatic() => Repairs(
        """
        //// Oven.tdl
        module Oven {
          type TimeSpan;
          sensor double heat uses {|GIO3001:readHeat|};
          task control { input double in; output double power; state TimeSpan event; uses {|GIO3001:control|}(in, power, event); }
          start mode m [5ms] { task [1] control(heat); }
        }
        //// Oven.cs
        namespace App;

        partial class {|GIO8106:{|GIO8106:Oven|}|}
        {
            public int Door { get; set; }
        }
        """,
        """
        //// Oven.cs
        namespace App;

        partial class Oven
        {
            public int Door { get; set; }

            private static void Control(double @in, ref double power, ref TimeSpan @event) => throw new NotImplementedException();

            private double ReadHeat() => throw new NotImplementedException();
        }
        """,
        steps: 2);

    [TestMethod]
    [DataRow("partial class {|GIO8106:Pen|} { }")]
    [DataRow("partial class {|GIO8106:Pen|};")]
    public Task AnXGiottoFunctionGetsTheGeneratedStructs(string empty) => Repairs(
        $$"""
        //// Pen.xg
        program Pen { type path array 4 of int; port path p; task t() output (path p) { p = {|GIO3001:curve|}(2, p) } }
        //// Pen.cs
        {{empty}}
        """,
        """
        //// Pen.cs
        partial class Pen
        {
            private static Path Curve(int a1, Path a2) => throw new NotImplementedException();
        }
        """);

    private const string WithoutClass = """
        //// /0/lines/Pump.easm
        machine plant.Pump
        internal int level
        function {|GIO3001:fill|} writes level
        predicate {|GIO3001:full|} reads level
        com(fill)
        prd(full)
        pop
        ret
        //// Other.cs

        """;

    private const string WithClass = """
        //// Other.cs
        class Other { }
        //// /0/lines/Pump.cs
        namespace plant;

        /// <summary>The functions that Pump.easm uses.</summary>
        public partial class Pump
        {
            private void Fill(ref int level) => throw new NotImplementedException();

            private bool Full(int level) => throw new NotImplementedException();
        }
        """;

    [TestMethod]
    public Task AMissingClassIsCreatedBesideItsTimingFile() => Repairs(WithoutClass + "{|GIO8106:class|} Other { }", WithClass);

    [TestMethod]
    public Task AMissingClassIsOfferedAnywhere() =>
        new RefactoringTest<NewClassRefactoring>(WithoutClass + "class Other { [||]}", WithClass).RunAsync();

    [TestMethod]
    public Task AnotherClassIsStaticAndTakesNoFilesName() => Repairs(
        """
        //// M.tdl
        module M { sensor int s uses {|GIO3001:Board.read|}; }
        //// /0/Board.cs
        {|GIO8106:class|} Other { }
        """,
        """
        //// /0/Board.cs
        class Other { }
        //// /0/Board2.cs
        namespace App;

        /// <summary>The functions that M.tdl uses.</summary>
        internal static class Board
        {
            internal static int Read() => throw new NotImplementedException();
        }
        """);

    [TestMethod]
    [DataRow("void F(double x, double y) => y = x;", "void F(double x, ref double y) => y = x;")]
    [DataRow("void F(float x, out double y) => y = x;", "void F(double x, ref double y) => y = x;")]
    [DataRow("static double F(double x) => 2 * x;", "static void F(double x, ref double o) => o = 2 * x;")]
    [DataRow(
        "double F(double x) { if (x < 0) return 0; return x; }",
        "void F(double x, ref double o) { if (x < 0) { o = 0; return; } o = x; }")]
    [DataRow("void F(ref double o, in double i) => o = i;", "void F(in double i, ref double o) => o = i;")]
    [DataRow("void F(TaskTime t, double i, ref double o) => o = i;", "void F(double i, ref double o, TaskTime t) => o = i;")]
    [DataRow("void F(double i, int unused, ref double o) => o = i;", "void F(double i, ref double o) => o = i;")]
    [DataRow("void F<T>(T i, ref T o) where T : struct => o = i;", "void F(double i, ref double o) => o = i;")]
    [DataRow("[Obsolete] async void F(double i) { }", "[Obsolete] void F(double i, ref double o) { }")]
    public Task ATasksSignatureIsCorrected(string wrong, string right) =>
        Corrects("task t { input double i; output double o; uses {|GIO3002:f|}(i, o); }", wrong, right);

    [TestMethod]
    public Task AnAsyncFunctionStaysAsync() => Corrects(
        "task t { input int i; output int o; uses {|GIO3002:f|}(i, o); } sensor int s; start mode m [5ms] { task [freq=1, background] t(s); }",
        "async Task<long> F(int i, int o, CancellationToken stop) { await Task.Delay(i, stop); return o; }",
        "async Task<int> F(int i, int o, CancellationToken stop) { await Task.Delay(i, stop); return o; }");

    [TestMethod]
    public Task AGetterThatReturnedNothingThrows() => Corrects(
        "sensor int s uses {|GIO3002:f|};",
        "void F() => Console.Beep();",
        "int F()\n    {\n        Console.Beep();\n        throw new NotImplementedException();\n    }");

    [TestMethod]
    public Task AMethodOfAnotherClassBecomesStaticAndAccessible() => Repairs(
        """
        //// M.tdl
        module M { sensor int s uses {|GIO3002:Board.read|}; }
        //// Board.cs
        class Board { private int {|GIO8106:Read|}() => 1; }
        """,
        """
        //// Board.cs
        class Board { internal static int Read() => 1; }
        """);

    [TestMethod]
    public Task AMethodThatServesAnotherFunctionIsOverloaded() => Repairs(
        """
        //// M.tdl
        module M { actuator int a uses show; double b uses {|GIO3002:show|}; }
        //// M.cs
        partial class {|GIO8106:M|}
        {
            void Show(int a) { }
        }
        """,
        """
        //// M.cs
        partial class M
        {
            void Show(int a) { }

            private void Show(double b) => throw new NotImplementedException();
        }
        """);

    [TestMethod]
    public Task SwappedParametersAreReorderedWithTheirCalls() => new FixTest<FunctionAnalyzer, ParameterOrderFix>(
        """
        //// M.tdl
        module M {
          sensor int s;
          task t { input int low, middle, high; output int o; uses f(low, middle, high, o); }
          start mode m [5ms] { task [1] t(s, s, s); }
        }
        //// M.cs
        partial class M { public static void F(int {|GIO8101:high|}, int low, int middle, ref int o) => o = high - low + middle; }
        //// Test.cs
        class Test
        {
            void Plain(int o) => M.F(3, 1, 2, ref o);
            void Effects(int o) => M.F(o++, o++, middle: 2, ref o);
        }
        """,
        """
        //// M.cs
        partial class M { public static void F(int low, int middle, int high, ref int o) => o = high - low + middle; }
        //// Test.cs
        class Test
        {
            void Plain(int o) => M.F(1, 2, 3, ref o);
            void Effects(int o) => M.F(high: o++, low: o++, middle: 2, o: ref o);
        }
        """).RunAsync();

    private static Task Repairs(string before, string after, int steps = 1) =>
        new FixTest<RepairAnalyzer, RepairFix>(before, after) { NumberOfIncrementalIterations = steps, NumberOfFixAllIterations = 1 }.RunAsync();

    private static Task Corrects(string declarations, string wrong, string right)
    {
        static string Class(string method) => $"//// M.cs\npartial class M\n{{\n    // Kept.\n    {method}\n}}";

        var mode = declarations.StartsWith("task", StringComparison.Ordinal) && !declarations.Contains("mode", StringComparison.Ordinal)
            ? "sensor double s; start mode m [5ms] { task [1] t(s); }"
            : "";
        return Repairs($"//// M.tdl\nmodule M {{ {declarations} {mode} }}\n{Class(wrong.Replace(" F", " {|GIO8106:F|}"))}", Class(right));
    }
}
