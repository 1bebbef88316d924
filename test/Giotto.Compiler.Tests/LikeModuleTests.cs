using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;
using Giotto.CompilerServices;

namespace Giotto.Compiler.Tests;

/// <summary>
/// Like modules share their generated code and their schedule, and still keep their own values and names.
/// </summary>
[TestClass]
public sealed class LikeModuleTests
{
    private static readonly SourceFile Work = new("Work.cs", """
        namespace App;

        public static class Work
        {
            public static void Add(int step, ref int sum) => sum = checked(sum + step);
        }
        """);

    [TestMethod]
    public void LikeModulesShareOneClassOfTasks()
    {
        var project = new TestProject([Work, .. Counter("A", 1), .. Counter("B", 10), .. Counter("C", 100)]);
        Assert.HasCount(2, project.Generated("SharedTasks.g.cs").Split("sealed class"));
    }

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void EachKeepsItsOwnValues(bool isObserved)
    {
        // B is slower, so A is alone, and C and D share a schedule.
        var project = new TestProject(
            [Work, .. Counter("A", 1), .. Counter("B", 10, period: 20), .. Counter("C", 100), .. Counter("D", 1000)]);
        var shown = new List<string>();
        Simulate(project, "20ms", options =>
        {
            options.Use(shown);
            if (isObserved)
            {
                options.Listeners.Add(_ => { });
            }
        });
        Assert.AreEqual("A0 B0 C0 D0 A1 C100 D1000 B10 A2 C200 D2000", string.Join(' ', shown));
    }

    [TestMethod]
    public void AnExceptionInSharedCodeNamesTheModuleThatRanIt()
    {
        var project = new TestProject([Work, .. Counter("A", 1), .. Counter("B", 1_000_000_000), .. Counter("C", 1)]);
        var run = App.ProgramRun.Step(project.LoadModules(), new MachineOptions().Use(new List<string>()));
        var fault = Assert.ThrowsExactly<ProgramFaultException>(() => run.StepUntil(100_000));
        Assert.AreEqual("B", fault.Module);
        Assert.Contains("at logical time 20 ms", fault.Message);
    }

    private static void Simulate(TestProject project, string duration, Action<MachineOptions> configure) =>
        Assert.AreEqual(0, AppHost.Run(["--simulate", "--for", duration], project.LoadModules(), configure, connect: null));

    private static SourceFile[] Counter(string name, int step, int period = 10) =>
    [
        new($"{name}.tdl", $$"""
            module {{name}} {
              sensor int step uses readStep;
              actuator int shown uses show;
              task count { input int step; output int sum; uses Work.add(step, sum); }
              start mode counting [period={{period}}ms] {
                task [1] count(step);
                actuator [1] shown := count.sum;
              }
            }
            """),
        new($"{name}.cs", $$"""
            namespace App;

            public partial class {{name}}(System.Collections.Generic.List<string> shown)
            {
                private static int ReadStep() => {{step}};

                private void Show(int sum) => shown.Add($"{{name}}{sum}");
            }
            """),
    ];
}
