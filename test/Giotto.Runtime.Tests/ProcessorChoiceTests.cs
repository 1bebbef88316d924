using System.Collections.Concurrent;
using System.Diagnostics;

namespace Giotto.Runtime.Tests;

/// <summary>Where tasks run, on the real clock and with real-time priority.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class ProcessorChoiceTests
{
    [TestMethod]
    public async Task AShortTaskStaysOnOneProcessor() =>
        Assert.Contains(processors => int.TryParse(processors, out _), await SampleProcessors(() => { }));

    [TestMethod]
    public async Task ALongTaskMayUseAll() =>
        Assert.AreEqual(ThreadScheduling.Current.Processors, (await SampleProcessors(() => Thread.Sleep(1))).Distinct().Single());

    [TestMethod]
    public async Task AShortTaskThatSuddenlyComputesForLongKeepsNoOtherFromAProcessor()
    {
        // Both tasks are released at every tenth call of the fast one.
        ConcurrentQueue<bool> metSlowTask = [];
        Script? script = null;
        script = new Script
        {
            OnCall = (function, call) =>
            {
                if (function == "fast" && call is (41 or 61))
                {
                    var spinning = Stopwatch.StartNew();
                    bool HasSlowTaskRun() => script!.Calls("slow") > call / 10;
                    while (!HasSlowTaskRun() && spinning.Elapsed < TimeSpan.FromSeconds(20))
                    {
                    }

                    metSlowTask.Enqueue(HasSlowTaskRun());
                }
            },
        };
        await Run(script);
        Assert.AreEqual("True True", string.Join(' ', metSlowTask));
    }

    private static async Task<List<string>> SampleProcessors(Action work)
    {
        ConcurrentQueue<string> samples = [];
        void OnCall(string function, int call)
        {
            if (function == "fast")
            {
                work();
                if (call % 5 == 0)
                {
                    samples.Enqueue(ThreadScheduling.Current.Processors);
                }
            }
        }

        await Run(new Script { OnCall = OnCall });
        return [.. samples];
    }

    private static async Task Run(Script script)
    {
        var machine = await new MachineOptions { Duration = Ms(700), LockMemory = false }.Use(script).Run<Rig>();
        if (Environment.ProcessorCount == 1 || machine.Warnings.Any(warning => warning.Contains("real-time priority")))
        {
            Assert.Inconclusive("This needs two processors and real-time priority.");
        }
    }
}
