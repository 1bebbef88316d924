using System.Runtime.ExceptionServices;

namespace Giotto.Kernel;

/// <summary>Gives room to the user's functions that take or return a large port by value.</summary>
internal static class LargeStack
{
    // The smallest stack that a system gives a thread has 1 MiB.
    private const int LargestOnAnyStack = 1 << 16;

    // Each argument, variable and result is a copy, and unoptimised code makes some more.
    private const int Copies = 16;
    private const int ForTheRest = 1 << 23;

    /// <summary>
    /// The stack for a program whose largest port has this many bytes, or 0 if the usual one will do.
    /// Only the pages that a function touches take memory.
    /// </summary>
    public static int SizeFor(int largestValue) => largestValue <= LargestOnAnyStack
        ? 0
        : (int)Math.Min(1 << 30, ForTheRest + ((long)Copies * largestValue));

    /// <summary>Does work on a stack of this size while the caller waits, or for 0 on the caller's own.</summary>
    public static void Run(int size, Action work)
    {
        if (size == 0)
        {
            work();
            return;
        }

        ExceptionDispatchInfo? failure = null;
        void RunAndCatch()
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }
        }

        var thread = new Thread(RunAndCatch, size) { Name = "Giotto large stack", IsBackground = true };
        thread.Start();
        thread.Join();
        failure?.Throw();
    }
}
