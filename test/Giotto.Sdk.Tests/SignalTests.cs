using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

[TestClass]
[OSCondition(ConditionMode.Exclude, OperatingSystems.Windows)]
public sealed class SignalTests
{
    private static readonly Lazy<Workspace> Built = new(() =>
    {
        var home = new Workspace().App().Write("M.tdl", "module M { task t { output int n; uses work(n); } start mode m [10ms] { task [1] t(); } }")
            .Write("M.cs", """
                partial class M : IDisposable
                {
                    public void Dispose() => Console.WriteLine("disposed");

                    void Work(ref int n)
                    {
                        if (++n == 5)
                        {
                            Console.WriteLine("running");
                            Thread.Sleep(File.Exists("stuck") ? Timeout.Infinite : 0);
                        }
                    }
                }
                """);
        home.Dotnet("build").Succeeds();
        return home;
    });

    [TestMethod]
    [DataRow("INT", "--overrun=wait", false, 0, "Ran ")]
    [DataRow("TERM", "--simulate", false, 0, "Simulated ")]
    [DataRow("TERM", "--overrun=wait", true, 1, "GIO5004")]
    [DataRow("TERM", "--overrun=skip", true, 1, "GIO5004")]
    [DataRow("TERM", "--simulate", true, 1, "GIO5004")]
    public void ASignalEndsTheRunWithTheTraceOnDisk(string signal, string flag, bool stuck, int exit, string says)
    {
        var home = new Workspace().Write(stuck ? "stuck" : "free", "");

        // A process that a shell started in the background ignores SIGINT, and so do its children, unless it is reset.
        string[] command = ["dotnet", Built.Value["bin/Debug/net10.0/App.dll"], flag, "--trace", "trace.csv"];
        var process = OperatingSystem.IsLinux()
            ? Product.Start(home.Root, "env", ["--default-signal=INT", .. command])
            : Product.Start(home.Root, "env", command);
        Assert.AreEqual("running", process.StandardOutput.ReadLine());
        Product.Run(home.Root, "sh", "-c", $"kill -{signal} {process.Id}").Succeeds();
        var result = Product.Finish(process);
        Assert.AreEqual((exit, stuck ? "" : "disposed"), (result.Exit, result.Output.Trim()), result.Errors);
        Assert.Contains(says, result.Errors);
        Assert.Contains(
            ",release,M.t,", string.Join('\n', File.ReadLines(home["trace.csv"]).Take(20).Where(row => !row.StartsWith("0,", StringComparison.Ordinal))));
        using var trace = File.OpenRead(home["trace.csv"]);
        trace.Seek(-1, SeekOrigin.End);
        Assert.AreEqual('\n', trace.ReadByte());
    }
}
