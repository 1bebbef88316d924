using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Giotto.Runtime.Tests.Isolation;

/// <summary>A test host cannot be isolated, so a test has this assembly run as an app, which calls a part of the test.</summary>
internal static class InApp
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    /// <summary>A folder that the test, the app and its children share.</summary>
    public static string Folder => Environment.CurrentDirectory;

    public static async Task<int> Main(string[] args)
    {
        const BindingFlags Any = BindingFlags.NonPublic | BindingFlags.Instance;
        var type = Type.GetType(args[0])!;
        try
        {
            var result = type.GetMethod(args[1], Any)!.Invoke(RuntimeHelpers.GetUninitializedObject(type), null);
            await (result as Task ?? Task.CompletedTask);
            return 0;
        }
        catch (Exception error)
        {
            await Console.Error.WriteLineAsync(error.ToString());
            return 99;
        }
    }

    /// <param name="part">A static lambda. It fails the test by throwing.</param>
    /// <remarks>It waits until the app and all of its children have closed their output.</remarks>
    public static void Run(Delegate part)
    {
        using var folder = new TempFolder();
        string[] arguments = [typeof(InApp).Assembly.Location, part.Method.DeclaringType!.FullName!, part.Method.Name];
        using var app = Process.Start(new ProcessStartInfo("dotnet", arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var output = app.StandardOutput.ReadToEndAsync();
        var errors = app.StandardError.ReadToEndAsync();
        if (!Task.WaitAll([output, errors], Patience))
        {
            app.Kill(entireProcessTree: true);
        }

        app.WaitForExit();
        Assert.AreEqual(0, app.ExitCode, $"{output.Result}{errors.Result}");
    }

    /// <summary>Options for an isolated run that leaves the other tests their processors.</summary>
    public static MachineOptions Options() => new() { Isolated = true, Priority = 0, LockMemory = false };

    public static void Signal(int? process, string signal) => Commands.Run(Folder, "sh", "-c", $"kill -{signal} {process}");

    public static async Task<GiottoException> Fault(this EMachine machine, string code)
    {
        var error = await Assert.ThrowsAsync<GiottoException>(() => machine.Completion);
        Assert.AreEqual(code, error.Code, error.Message);
        return error;
    }
}
