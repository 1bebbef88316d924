using System.Security.Cryptography;
using Giotto.Isolation;

namespace Giotto.Cli.Monitor;

/// <summary>Asks a run to set a parameter, and waits for its answer.</summary>
/// <param name="follower">Has the run.</param>
/// <param name="patience">How long the run may take. After that the request is taken back, so that it cannot act late.</param>
internal sealed class ParameterSetter(Follower follower, TimeSpan patience) : IDisposable
{
    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(10);

    private readonly SemaphoreSlim _turn = new(1);

    /// <param name="run">The run that the user saw. A later one is not changed in its place.</param>
    /// <param name="name">The parameter.</param>
    /// <param name="value">Its value, as for <c>--set</c>.</param>
    /// <returns>Null if it is set, or else the error.</returns>
    public async Task<string?> Set(string run, string name, string value)
    {
        await _turn.WaitAsync();
        try
        {
            return await Ask(run, new SetRequest(RandomNumberGenerator.GetInt32(1, int.MaxValue), name, value));
        }
        catch (GiottoException error)
        {
            return error.Diagnostic;
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Dispose() => _turn.Dispose();

    private static bool TryPost(RunConnection connection, SetRequest request, TaskCompletionSource<string?> answer)
    {
        if (!connection.Requests.IsFree)
        {
            return false;
        }

        connection.Run.Answered = (number, refusal) => _ = number == request.Number && answer.TrySetResult(refusal);
        return connection.Requests.TryPost(request) ? true : throw MonitorErrors.ValueTooLong(request.Name);
    }

    private async Task<string?> Ask(string run, SetRequest request)
    {
        var answer = new TaskCompletionSource<string?>(TaskCreationOptions.RunContinuationsAsynchronously);
        var timeOut = Task.Delay(patience);
        while (!WithRun(run, connection => TryPost(connection, request, answer)))
        {
            if (await Task.WhenAny(timeOut, Task.Delay(Moment)) == timeOut)
            {
                throw MonitorErrors.NotSet("The app does not answer, and nothing was changed.");
            }
        }

        if (await Task.WhenAny(answer.Task, timeOut) == answer.Task)
        {
            return await answer.Task;
        }

        throw WithRun(run, connection => connection.Requests.TryRemove(request.Number))
            ? MonitorErrors.NotSet("The app does not answer, and nothing was changed.")
            : MonitorErrors.NotSet("The app's answer was lost. Look at the value that the parameter has now.");
    }

    private bool WithRun(string run, Func<RunConnection, bool> use) => follower.Use(connection =>
        connection is { Status: RunStatus.Running or RunStatus.Silent } && connection.Run.Id == run
            ? use(connection)
            : throw MonitorErrors.NotSet("That run is over."));
}
