using System.Runtime;

namespace Giotto.Runtime.Tests;

/// <summary>Counters of each thread, read from within the rig's functions, show what an instant costs besides time.</summary>
[TestClass]
public sealed class SteadyStateTests
{
    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    [DataRow(true, "Rig*", "Echo.out?")]
    public void ASimulatedInstantAllocatesNothing(bool withFiles, params string[] tracedNames)
    {
        using var folder = new TempFolder();
        var inputs = string.Concat(Enumerable.Range(0, 3_000).Select(index => $"{index}000,sensor,Echo.d,{index}.5\n{index}000,output,A.b.c,1\n"));
        using var run = Simulation.Start<Watcher>(options =>
        {
            options.Use(new Script()).Include<Echo>();
            Array.ForEach(tracedNames, options.TraceOnly.Add);
            (options.TraceFile, options.InputsFile) = withFiles ? (folder["out.csv"], folder.Write("in.csv", $"time_us,kind,name,value\n{inputs}")) : default;
        });
        run.Of<Echo>().Module.P = new Parcel { Label = "a\n", Count = 1, Tags = ["b"] };
        run.Advance(Ms(500));
        run.Of<Rig>().Module.Level = 100;
        var before = GC.GetAllocatedBytesForCurrentThread();
        run.Advance(Ms(2_000));
        Assert.AreEqual(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.AreEqual(Rig.Mode.Safe, run.Of<Rig>().Module.Mode);
    }

    [TestMethod]
    [DataRow(OverrunPolicy.Wait)]
    [DataRow(OverrunPolicy.Skip)]
    public async Task ARealInstantAllocatesNothingOnAnyThread(OverrunPolicy policy)
    {
        using var folder = new TempFolder();
        var readings =
            new Dictionary<string, List<(int Thread, long Bytes)>> { ["write"] = new(1_000), ["fast"] = new(1_000) };
        var script = new Script
        {
            OnCall = (function, call) =>
            {
                readings.GetValueOrDefault(function)?.Add(
                    (Environment.CurrentManagedThreadId, GC.GetAllocatedBytesForCurrentThread()));
                Thread.Sleep(function == "fast" && call % 10 == 2 ? 15 : 0);
            },
        };
        var options =
            new MachineOptions { Duration = Ms(600), OverrunPolicy = policy, TraceFile = folder["out.csv"], LockMemory = false, OnOverrun = _ => { } };
        var machine = await options.Use(script).Run<Watcher>();
        Assert.IsGreaterThan(0, machine.GetStatistics().Overruns);

        // A worker whose task is skipped gives way to a spare one.
        static long Growth(IEnumerable<(int Thread, long Bytes)> taken) =>
            taken.GroupBy(reading => reading.Thread).Sum(thread => thread.Last().Bytes - thread.First().Bytes);

        Assert.AreEqual(
            (0, 0),
            (Growth(readings["write"].Skip(20)), Growth(readings["fast"].Skip(readings["fast"].Count / 2))));
    }

    [TestMethod]
    public async Task UserCodeIsCompiledBeforeTimeZeroAndNotRun()
    {
        var (compiled, early) = (new long[2], new List<string>());
        var script = new Script
        {
            OnCall = (function, _) =>
            {
                if (function == "slow")
                {
                    compiled[0] = JitInfo.GetCompiledMethodCount(currentThread: true);
                    compiled[1] = OnlyCalledHere<short>.Through(new Deep());
                }
                else if (function is not ("fast" or "read"))
                {
                    early.Add(function);
                }
            },
        };
        await new MachineOptions { Duration = TimeSpan.Zero, LockMemory = false }.Use(script).Run<Rig>();
        Assert.AreEqual(compiled[0], compiled[1]);
        Assert.AreEqual("constructor initialDrive write Dispose", string.Join(' ', early));
    }

    private interface IDeep
    {
        long Count();
    }

    private static class OnlyCalledHere<T>
    {
        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
        public static long Through(object deep) => ((IDeep)deep).Count();
    }

    private sealed class Deep : IDeep
    {
        long IDeep.Count() => JitInfo.GetCompiledMethodCount(currentThread: true);
    }
}
