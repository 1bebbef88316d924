using Giotto.Compiler.Tests.Support;
using Giotto.CompilerServices;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>The smallest programs that show a corner of the rules which random programs reach only by chance.</summary>
[TestClass]
public sealed class FoundCaseTests
{
    [TestMethod]
    public void TheSetterOfASwitchGetsTheSlotOfTheModeThatItLeaves()
    {
        // The switch is due at 333, 666 and 1000 us.
        var modules = new TestProject("""
            //// M.tdl
            module M {
              actuator int a uses put;
              start mode one [1ms] { mode [3] if isLate() then two { a := 1; } }
              mode two [1ms] { }
            }
            //// M.cs
            partial class M(Action<string> report)
            {
                static bool IsLate(TaskTime time) => time.Release.Microseconds > 500;
                void Put(int value, TaskTime time) => report($"{time.Release.Microseconds} {time.Slot.Microseconds}");
            }
            """).LoadModules();

        List<string> calls = [];
        AppHost.Run(["--simulate"], modules, options => options.Use<Action<string>>(calls.Add), connect: null);
        Lines.AreEqual(["0 0", "666 334"], calls);
    }
}
