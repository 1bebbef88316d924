using System.Text;
using Microsoft.Win32.SafeHandles;

/// <summary>Writes to standard output past the console, which a test may block.</summary>
internal static class Journal
{
    private static readonly FileStream Output = new(
        new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);

    public static void Write(string entry)
    {
        lock (Output)
        {
            Output.Write(Encoding.UTF8.GetBytes($"> {entry}\n"));
        }
    }
}
