using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Giotto.Isolation;

/// <summary>What a child gets from its parent through its environment: the pipes, and the shared memory.</summary>
internal sealed record Inheritance(Channel Channel, SharedFile? Memory)
{
    private const string Variable = "GIOTTO_CHILD_HANDLES";
    private const string Hooks = "DOTNET_STARTUP_HOOKS";

    /// <summary>Whether the program was compiled by Native AOT. An app that only has its settings is not.</summary>
    public static bool IsNative => AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") is null;

    /// <summary>Whether this process is a child that has not taken its handles.</summary>
    public static bool IsWaiting => Environment.GetEnvironmentVariable(Variable) is not null;

    private static string OwnHook => typeof(Inheritance).Assembly.GetName().Name!;

    public static void Bequeath(
        IDictionary<string, string?> environment, SafeHandle reads, SafeHandle writes, SafeHandle? memory)
    {
        SafeHandle[] handles = memory is null ? [reads, writes] : [reads, writes, memory];
        environment[Variable] = string.Join(',', Array.ConvertAll(handles, NumberOf));

        // Other hooks, such as that of hot reload, belong to the parent.
        environment[Hooks] = OwnHook;
    }

    /// <summary>Takes the handles, and leaves nothing of them to the processes that this one starts.</summary>
    /// <returns>Null if this process is no child.</returns>
    public static Inheritance? Take()
    {
        if (Environment.GetEnvironmentVariable(Variable) is not { } text)
        {
            return null;
        }

        Environment.SetEnvironmentVariable(Variable, null);
        Environment.SetEnvironmentVariable(Hooks, null);
        var handles = Array.ConvertAll(text.Split(','), Open);
        return new Inheritance(new Channel(handles[0], handles[1]), handles.Length > 2 ? new SharedFile(handles[2]) : null);
    }

    private static string NumberOf(SafeHandle handle) =>
        ((long)handle.DangerousGetHandle()).ToString(CultureInfo.InvariantCulture);

    private static SafeFileHandle Open(string number)
    {
        var handle = new SafeFileHandle((nint)long.Parse(number, CultureInfo.InvariantCulture), ownsHandle: true);
        Handles.SetInheritable(handle, false);
        return handle;
    }
}
