using Giotto.Isolation;

namespace Giotto.App;

/// <summary>Has a new child set the safe values, in place of one that has died.</summary>
internal static class Rescue
{
    private const string NotSet = "The safe values may NOT be set";

    /// <param name="launch">That of the dead child.</param>
    /// <param name="received">Takes the warnings and the log of the new one.</param>
    /// <param name="wake">For its session.</param>
    /// <returns>What became of the safe values.</returns>
    public static string Run(Launch launch, Action<MessageKind, byte[]> received, AutoResetEvent wake)
    {
        try
        {
            using var process = ChildProcess.Start(memory: null);
            var session = new ChildSession(process, received, wake);
            launch.IsRescue = true;
            session.Begin(launch);
            session.Watch(() => ChildRun.RescueTime);
            return session.Outcome switch
            {
                null => $"{NotSet}: a new process for that died with the exit code {session.ExitCode}.",
                { Error: { } error } => $"{NotSet}, since a new process for that failed: {error.Message}",
                _ => "A new process has set the safe values.",
            };
        }
        catch (GiottoException error)
        {
            return $"{NotSet}. {error.Message}";
        }
    }
}
