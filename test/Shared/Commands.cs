using System.Diagnostics;

namespace Giotto.Tests;

internal static class Commands
{
    /// <summary>Runs a program that must succeed, and returns its standard output.</summary>
    public static string Run(string folder, string program, params string[] arguments)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true })!;
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} exited with {process.ExitCode}:\n{output}{errors.Result}");
    }
}
