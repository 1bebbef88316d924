using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Reflection;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Giotto.Isolation;

/// <summary>Another process of this program, as its parent sees it. It shares the parent's standard streams.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process _process;

    private ChildProcess(Process process, Channel channel)
    {
        _process = process;
        Channel = channel;
        Id = process.Id;
    }

    public Channel Channel { get; }

    public int Id { get; }

    public int ExitCode => _process.ExitCode;

    /// <param name="memory">What the child inherits, if anything.</param>
    /// <exception cref="GiottoException">The system refused.</exception>
    public static ChildProcess Start(SharedFile? memory)
    {
        try
        {
            using var down = new AnonymousPipeServerStream(PipeDirection.Out, HandleInheritability.Inheritable);
            using var up = new AnonymousPipeServerStream(PipeDirection.In, HandleInheritability.Inheritable);
            using var childReads = down.ClientSafePipeHandle;
            using var childWrites = up.ClientSafePipeHandle;
            var start = Command();
            Inheritance.Bequeath(start.Environment, childReads, childWrites, memory?.Handle);
            return new ChildProcess(StartSharing(start, memory?.Handle), new Channel(TakeHandle(up), TakeHandle(down)));
        }
        catch (Exception error) when (error is Win32Exception or IOException)
        {
            throw IsolationErrors.CannotStart(error.Message);
        }
    }

    public bool WaitForExit(int milliseconds) => _process.WaitForExit(milliseconds);

    public void Kill() => _process.Kill();

    public void Dispose()
    {
        Channel.Dispose();
        _process.Dispose();
    }

    private static Process StartSharing(ProcessStartInfo start, SafeHandle? memory)
    {
        if (memory is null)
        {
            return Process.Start(start)!;
        }

        Handles.SetInheritable(memory, true);
        try
        {
            return Process.Start(start)!;
        }
        finally
        {
            Handles.SetInheritable(memory, false);
        }
    }

    // On Unix a pipe's own stream would load and start the sockets, which takes longer than starting the child.
    private static SafeFileHandle TakeHandle(PipeStream pipe)
    {
        var handle = pipe.SafePipeHandle;
        var taken = new SafeFileHandle(handle.DangerousGetHandle(), ownsHandle: true);
        handle.SetHandleAsInvalid();
        return taken;
    }

    // The child has the app's arguments, for a set-up method to read.
    private static ProcessStartInfo Command()
    {
        var program = Environment.ProcessPath ?? throw IsolationErrors.CannotStart("the program's own path is unknown");
        var arguments = Environment.GetCommandLineArgs();
        var isRunByDotnet = !Inheritance.IsNative
            && Path.GetFileName(program) is "dotnet" or "dotnet.exe"
            && Assembly.GetEntryAssembly()?.GetName().Name != "dotnet";
        var start = new ProcessStartInfo(program, arguments[(isRunByDotnet ? 0 : 1)..]);

        // A web app's settings would give the child a collector thread on each processor, and recompile its hot loops.
        start.Environment["DOTNET_gcServer"] = "0";
        start.Environment.TryAdd("DOTNET_TC_QuickJit", "0");

        // A diagnostic tool would keep the child waiting, and systemd listens only to the parent.
        start.Environment.Remove("DOTNET_DiagnosticPorts");
        start.Environment.Remove("NOTIFY_SOCKET");
        return start;
    }
}
