using Giotto.App;

namespace Giotto.Hosting;

/// <summary>
/// A host throws what keeps it from starting, and an app may catch that. If it does not, a wrong setting, flag or file
/// ends the process as it ends any app: with one line and the exit code 2, and not with a crash.
/// </summary>
internal static class WrongCalls
{
    public static void Guard(Action configure)
    {
        try
        {
            configure();
        }
        catch (GiottoException error)
        {
            ExitIfUnhandled(error);
            throw;
        }
    }

    public static void ExitIfUnhandled(Exception? thrown)
    {
        if (thrown is not GiottoException { IsCallers: true } error)
        {
            return;
        }

        AppDomain.CurrentDomain.UnhandledException += (_, crash) =>
        {
            if (crash.ExceptionObject == error)
            {
                Console.Error.WriteLine(error.Diagnostic);
                Environment.Exit(ConsoleRun.WrongCall);
            }
        };
    }
}
