using Giotto.Kernel;

namespace Giotto.XGiotto;

/// <summary>
/// Numbers the releases and the terminations of one task at each logical time, and knows in a replay which of them
/// the recorded run skipped.
/// </summary>
internal sealed class TaskTurns(Machine machine)
{
    private HashSet<(string Reason, int Number)>? _skipped;
    private long _time = -1;
    private int _releases;
    private int _terminations;

    public int NextRelease()
    {
        KeepUp();
        return ++_releases;
    }

    public int NextTermination()
    {
        KeepUp();
        return ++_terminations;
    }

    /// <summary>Takes a <c>skip</c> row of the current time.</summary>
    public void Replay(string reason, int number)
    {
        KeepUp();
        (_skipped ??= []).Add((reason, number));
    }

    public bool WasSkipped(string reason, int number) => _skipped?.Contains((reason, number)) == true;

    private void KeepUp()
    {
        if (_time != machine.Now)
        {
            _time = machine.Now;
            _releases = 0;
            _terminations = 0;
            _skipped?.Clear();
        }
    }
}
