using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Values;

/// <summary>Each scenario runs as unoptimised code, on a thread whose stack is far smaller than one value.</summary>
[TestClass]
public sealed class LargePortTests
{
    // Above the 8 MiB that a thread of the runtime may have without asking.
    private const int Size = 9_000_000;

    private const string Module = """
        module Scanner {
          type Sheet;
          sensor Sheet glass uses readGlass;
          actuator Sheet tray init blank uses setTray;
          task stamp [wcet=1ms, overrun=skip] {
            input Sheet page; output Sheet copy init blank; state Sheet last;
            uses stamp(page, copy, last);
          }
          start mode first [100ms] {
            task [1] stamp(glass);
            actuator [1] tray := stamp.copy;
            mode [1] if isFull(stamp.copy) then second { stamp.copy := glass; }
          }
          mode second [100ms] { task [1] stamp(glass); actuator [1] tray := stamp.copy; }
        }
        """;

    private const string Functions = """
        public partial class Scanner : ISafeState
        {
            public readonly System.Collections.Generic.List<int> Seen = [];
            public byte Ink = 5;

            static Sheet Blank() { var sheet = new Sheet(); sheet[^1] = 1; return sheet; }
            static bool IsFull(Sheet copy) => copy[^1] > 10;
            static void Stamp(Sheet page, ref Sheet copy, ref Sheet last) { copy[^1] += page[^1]; last = page; }
            Sheet ReadGlass() { var sheet = new Sheet(); sheet[^1] = Ink; return sheet; }
            void SetTray(Sheet sheet) => Seen.Add(sheet[^1]);
            public void MakeSafe() => SetTray(default);
        }
        """;

    [TestMethod]
    public void FunctionsTakeAndReturnItByValue() => Assert.AreEqual("1 6 11 10 0", Run("""
        using (var run = Simulation.Start<Scanner>(options => options.Use(scanner)))
        {
            run.Advance(TimeSpan.FromMilliseconds(300));
        }

        return string.Join(" ", scanner.Seen);
        """));

    [TestMethod]
    public void ViewsAndListenersReachIt() => Assert.AreEqual("7 8 8 | 1 1 8 8", Run("""
        void Listen(TraceEvent row)
        {
            if (row.Kind == TraceKind.Actuator && row.TryGetValue(out held.Value))
            {
                text += $" {held.Value[^1]} {((Sheet)row.Value!)[^1]}";
            }
        }

        using var run = Simulation.Start<Scanner>(options => options.Listeners.Add(Listen));
        held.Value[^1] = 7;
        run.Module.SetGlass(in held.Value);
        run.Advance(TimeSpan.FromMilliseconds(100));
        return $"{run.Module.GetGlass()[^1]} {run.Module.Stamp.Copy[^1]} {run.Module.Tray[^1]} |{text}";
        """));

    [TestMethod]
    public void AnExceptionIsBlamedOnItsFunction() => Assert.Contains("A listener threw at logical time 100 ms", Run("""
        void Listen(TraceEvent row) => _ = 1 / (100 - row.Time.Milliseconds);
        using var run = Simulation.Start<Scanner>(options => options.Listeners.Add(Listen));
        try { run.Advance(TimeSpan.FromSeconds(1)); } catch (GiottoException error) { text = error.Message; }
        return text;
        """));

    [TestMethod]
    public void ARealTimeRunFeedsAndCopiesIt() => Assert.AreEqual("9 10 0", Run("""
        held.Value[^1] = 9;
        var options = new MachineOptions { Priority = 0, LockMemory = false };
        options.Use(scanner);
        using var machine = new EMachine(GiottoApp.Modules, options);
        machine.Feed<Scanner>(view => view.Module.SetGlass(in held.Value));
        machine.Start();
        while (machine.Snapshot<Scanner>().Module.Tray[^1] <= 1 && !machine.Completion.IsCompleted)
        {
            System.Threading.Thread.Sleep(20);
        }

        text = $"{machine.Snapshot<Scanner>().Module.GetGlass()[^1]}";
        machine.Dispose();
        return $"{text} {scanner.Seen.First(dot => dot > 1)} {scanner.Seen[^1]}";
        """));

    [TestMethod]
    public void ATraceOfNoiseReplays()
    {
        using var folder = new TempFolder();
        var trace = folder["noise.csv"];
        Assert.AreEqual("True", Run($$"""
            new Random(1).NextBytes(held.Value);
            using (var run = Simulation.Start<Scanner>(options => options.TraceFile = @"{{trace}}"))
            {
                run.Module.SetGlass(in held.Value);
                run.Advance(TimeSpan.Zero);
            }

            using var replay = Simulation.Start<Scanner>(options => options.InputsFile = @"{{trace}}");
            replay.Advance(TimeSpan.Zero);
            ReadOnlySpan<byte> replayed = replay.Module.GetGlass();
            return $"{replayed.SequenceEqual(held.Value)}";
            """));
        Assert.IsLessThan((Size / 3 * 4) + 1_000, new FileInfo(trace).Length);
    }

    [TestMethod]
    public void TheDropPolicyKeepsARowOfIt()
    {
        using var folder = new TempFolder();
        var trace = folder["noise.csv"];
        Run($$"""
            new Random(1).NextBytes(held.Value);
            var options = new MachineOptions { Priority = 0, LockMemory = false, Duration = TimeSpan.Zero };
            options.TraceFile = @"{{trace}}";
            options.TracePolicy = TracePolicy.Drop;
            using var machine = new EMachine(GiottoApp.Modules, options);
            machine.Feed<Scanner>(view => view.Module.SetGlass(in held.Value));
            machine.Start();
            machine.Completion.Wait();
            return text;
            """);
        Assert.IsGreaterThan(Size, new FileInfo(trace).Length);
    }

    [TestMethod]
    [DataRow("[System.Runtime.CompilerServices.InlineArray(16_000_001)] struct Sheet { float _dot; }")]
    [DataRow("unsafe struct Sheet { int _width; fixed short _dots[32_000_000]; }")]
    public void ATypePastTheLimitIsAnError(string type)
    {
        var project = new TestProject($"//// M.tdl\nmodule M {{ type Sheet; }}\n//// M.cs\n{type}");
        var error = project.BindingDiagnostics.Single();
        Assert.Contains("GIO3009: The opaque type 'Sheet' has at least 64,000,004 bytes", error.ToString());
    }

    [TestMethod]
    [DataRow("Sheet a, Sheet b", "GIO3010")]
    [DataRow("Sheet a, int b, int c, int d, int e, int f, ref double g", "GIO3010")]
    [DataRow("Sheet a, int b, int c, int d, int e, int f, double g", "")]
    [DataRow("Sheet a, in Sheet b, TimeSpan c", "")]
    [DataRow("System.Numerics.Matrix4x4 a, Sheet b", "")]
    public void ArgumentsThatTheJitCannotReachGiveAWarning(string parameters, string code)
    {
        var project = new TestProject($$"""
            //// M.tdl
            module M { }
            //// M.cs
            [System.Runtime.CompilerServices.InlineArray(70_000)] struct Sheet { byte _dot; }
            partial class M { void Merge({{parameters}}) { } }
            """);
        Assert.AreEqual(code, string.Concat(project.BindingDiagnostics.Select(item => item.Id)));
    }

    private static string Run(string scenario)
    {
        var project = new TestProject($$"""
            //// Scanner.tdl
            {{Module}}
            //// Scanner.cs
            [System.Runtime.CompilerServices.InlineArray({{Size}})] public struct Sheet { byte _dot; }
            {{Functions}}
            public static class Probe
            {
                public static string Run()
                {
                    var held = new System.Runtime.CompilerServices.StrongBox<Sheet>();
                    var scanner = new Scanner();
                    var text = "";
                    {{scenario}}
                }
            }
            """);
        var probe = project.Load().GetType("Probe")!.GetMethod("Run")!.CreateDelegate<Func<string>>();
        var task = new Task<string>(probe);
        new Thread(task.RunSynchronously, maxStackSize: 1 << 20).Start();
        return task.GetAwaiter().GetResult();
    }
}
