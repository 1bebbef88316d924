using System.Diagnostics;
using Giotto.Cli;

namespace Giotto.Compiler.Tests;

/// <summary>The tool in a process of its own, whose heap is limited.</summary>
[TestClass]
public sealed class LimitTests
{
    private const int Mebibyte = 1 << 20;

    [TestMethod]
    [DataRow("M.tdl", "module M { ", "§", "GIO1003")]
    [DataRow("P.xg", "program P { task t() output (int n) { n = 1", "+1", "GIO1011")]
    [DataRow("L.lf", "MODULE L; VAR n : INT8; BEGIN n := ", "(", "GIO1010")]
    public void TheLargestFileOfNonsenseIsRefusedIn512Mebibytes(string name, string start, string piece, string code)
    {
        using var folder = new TempFolder();
        folder.Write(name, start + string.Concat(Enumerable.Repeat(piece, (Limits.FileSize - start.Length) / piece.Length)));
        Assert.Contains(code, Run(folder, 512, 1, "check", name));
    }

    [TestMethod]
    [DataRow("M.tdl", "GIO0003")]
    [DataRow("M.ecode", "GIO0007")]
    public void AHugeFileIsNotRead(string name, string code)
    {
        using var folder = new TempFolder();
        using (var file = File.Create(folder[name]))
        {
            file.SetLength(3_000L * Mebibyte);
        }

        Assert.Contains(code, Run(folder, 32, 1, "check", name));
    }

    [TestMethod]
    [DataRow("M.tdl", "module M { sensor", "int s#;", "}", 33_000)]
    [DataRow("P.xg", "program P { port", "int s#;", "}", 33_000)]
    [DataRow("E.easm", "ret\n", "environment int s#\n", "", 33_000)]
    [DataRow("L.lf", "MODULE L; VAR", "s#,", "last : INT8; END L.", 66_000)]
    public void AModuleThatNoClassHoldsIsRefusedBeforeCSharpSeesIt(string name, string start, string item, string end, int count)
    {
        var compiler = new FileCompiler { BuildsGlue = true };
        compiler.Add(new Source.SourceFile(name, $"{start} {string.Concat(Enumerable.Range(0, count).Select(index => item.Replace("#", $"{index}")))}{end}"));
        compiler.Compile();
        Assert.AreEqual("GIO0012", compiler.Diagnostics.Single().Problem.Code);
    }

    [TestMethod]
    public void AHeapThatIsTooSmallIsAnErrorWithACode()
    {
        using var folder = new TempFolder();
        folder.Write("M.tdl", new string(';', Limits.FileSize));
        Assert.StartsWith("command line: error GIO0011: These files need more than the 128 MiB", Run(folder, 128, 1, "check", "M.tdl"));
    }

    [TestMethod]
    public void AThousandTasksInEachLanguageAreAnalysedInLittleMemory()
    {
        using var folder = new TempFolder();
        string[] files = [.. LargePrograms.All.Skip(1).SelectMany(program => program.Write(1_000)).Select(source => folder.Write(source.File, source.Text))];
        Assert.Contains("M99", Run(folder, 96, 0, ["analyze", .. files, "--chain", "M98.t9,M99.t0"]));
    }

    [TestMethod]
    public void InputsAndTracesLargerThanTheHeapStream()
    {
        using var folder = new TempFolder();
        folder.Write("E.easm", "environment string s; internal string t; function f copies s to t\nA: red(f); psh(1); emp(clk)(A:); pop; ret");
        var text = new string('x', 2_000);
        File.WriteAllLines(folder["in.csv"], Enumerable.Range(0, 25_000).Select(row => $"{row}000,sensor,E.s,{text}").Prepend("time_us,kind,name,value"));
        Run(folder, 32, 0, "run", "E.easm", "--simulate", "--for", "25s", "--inputs", "in.csv", "--trace", "out.csv");
        Assert.IsGreaterThan(40 * Mebibyte, new FileInfo(folder["out.csv"]).Length);
    }

    private static string Run(TempFolder folder, int heap, int exitCode, params string[] arguments)
    {
        using var tool = Process.Start(new ProcessStartInfo("dotnet", [typeof(Tool).Assembly.Location, .. arguments])
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = $"{heap * Mebibyte:X}" },
        })!;
        var errors = tool.StandardError.ReadToEndAsync();
        var said = tool.StandardOutput.ReadToEnd() + errors.Result;
        tool.WaitForExit();
        Assert.AreEqual(exitCode, tool.ExitCode, said);
        return said;
    }
}
