namespace Giotto.Compiler.Analysis.Scheduling;

/// <summary>
/// The jobs of tasks that differ only in their offsets and wcets, as many instances of one template do.
/// They are numbered in the order of their releases, which is also that of their deadlines, from 0 at time 0.
/// </summary>
internal sealed class Train
{
    private readonly Demand[] _tasks;
    private readonly long[] _offsets;
    private readonly long[] _workBefore;
    private readonly long _lead;

    public Train(IEnumerable<Demand> tasks)
    {
        _tasks = [.. tasks.OrderBy(item => item.Window.Offset)];
        _offsets = Array.ConvertAll(_tasks, item => item.Window.Offset);
        _workBefore = new long[_tasks.Length + 1];
        for (var index = 0; index < _tasks.Length; index++)
        {
            _workBefore[index + 1] = _workBefore[index] + _tasks[index].Wcet;
        }

        _lead = _tasks[0].Lead;
        Shape = ShapeOf(_tasks[0]).Window;
    }

    /// <summary>The window of its tasks, without an offset.</summary>
    public Window Shape { get; }

    public IReadOnlyList<Demand> Tasks => _tasks;

    /// <summary>What is equal for the tasks of one train.</summary>
    public static (Window Window, long Lead) ShapeOf(Demand item) => (item.Window with { Offset = 0 }, item.Lead);

    public Demand TaskOf(long job) => _tasks[job - (SlotOf(job) * _tasks.Length)];

    public long Release(long job) => TaskOf(job).Window.Release(SlotOf(job));

    public long Deadline(long job) => TaskOf(job).Window.End(SlotOf(job)) - _lead;

    /// <summary>An offset is less than a slot, so only the jobs of one slot can be on both sides of a time.</summary>
    public long FirstReleasedFrom(long time)
    {
        var slot = Shape.LastReleasedBy(time - 1);
        var elapsed = time - Shape.Release(slot);
        var low = 0;
        for (var high = _offsets.Length; low < high;)
        {
            var middle = (low + high) / 2;
            low = _offsets[middle] < elapsed ? middle + 1 : low;
            high = _offsets[middle] < elapsed ? high : middle;
        }

        return (slot * _tasks.Length) + low;
    }

    public long FirstDueAfter(long time) => Shape.Let is { } let
        ? FirstReleasedFrom(time + _lead - let + 1)
        : FirstReleasedFrom(time + _lead + 1) - _tasks.Length;

    /// <summary>The work of the jobs from one up to, and not including, another.</summary>
    public long Work(long first, long end) => Math.Max(0, WorkBefore(end) - WorkBefore(first));

    private long SlotOf(long job) => job >= 0 ? job / _tasks.Length : ((job + 1) / _tasks.Length) - 1;

    private long WorkBefore(long job)
    {
        var slot = SlotOf(job);
        return (slot * _workBefore[_tasks.Length]) + _workBefore[job - (slot * _tasks.Length)];
    }
}
