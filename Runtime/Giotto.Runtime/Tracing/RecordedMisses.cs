using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tracing;

/// <summary>Lets a guard see, in a replay, the overruns that it saw in the recorded run.</summary>
internal sealed class RecordedOverrun(Job job) : IInput
{
    public bool IsText => false;

    public void Parse(ValueText text, bool apply)
    {
        if (apply)
        {
            job.NoteOverrun();
        }
    }
}

/// <summary>Makes void, in a replay, the runs that did not count in the recorded one.</summary>
internal sealed class RecordedSkip(Job job, bool isOnNode) : IInput
{
    public bool IsText => false;

    /// <summary>Takes the time of each of its rows, before time 0.</summary>
    public void Foresee(long time)
    {
        if (isOnNode)
        {
            job.ForeseenSkips ??= [];
            job.ForeseenSkips.Add(time);
        }
    }

    public void Parse(ValueText text, bool apply)
    {
        string? value = "";
        text.Text(ref value);
        var (reason, number) = SkipReason.Parse(value!);
        text.Require(reason is Job.Late or Job.Busy or Job.Threw, $"'{Job.Late}', '{Job.Busy}' or '{Job.Threw}'");
        job.MayBeAbandoned = true;
        if (apply)
        {
            job.Replay(reason, job.Owner.Machine.Now, number);
        }
    }
}

/// <summary>Reads how the scheduled calls of one function ended.</summary>
internal sealed class RecordedEnds : IInput
{
    private bool _wasDiscarded;
    private bool _wasCompleted;

    public bool IsText => false;

    public bool AreAllLate => _wasDiscarded && !_wasCompleted;

    public void Parse(ValueText text, bool apply)
    {
        string? how = "";
        text.Text(ref how);
        _wasDiscarded |= how == "discarded";
        _wasCompleted |= how == "completed";
    }
}
