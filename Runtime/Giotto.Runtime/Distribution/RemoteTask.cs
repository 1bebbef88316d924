using Giotto.CompilerServices;

namespace Giotto.Distribution;

/// <summary>Stands in for a task of another node. Its pending results are in the order of their times.</summary>
internal sealed class RemoteTask(SharedTask task) : StandIn(task)
{
    // What the ports hold, if every value of it could be read.
    private PendingResult? _held;
    private long _appliedTime = -1;
    private bool _isUnrecorded;

    // Where the rows of an inputs file are read to be checked.
    private Port?[] Scratch => field ??= Array.ConvertAll(task.LocalPorts, port => port?.Copy());

    private string[] Labels => field ??= Array.ConvertAll(task.LocalPorts, port => port?.Name.Split('.')[^1] ?? "");

    public override void Initialize() => HasValues = task.HasKnownInitialValues();

    public override void Add(in Result result, long sentAt, long wanted)
    {
        if (result.Width == 0)
        {
            return;
        }

        var time = result.Time;
        if (time <= sentAt)
        {
            // These are visible on their node. If that began later than this one, there are no older ones to use first.
            time = HasValues ? time : 0;
            HasValues = true;
            IsStale = false;
        }

        if (time >= _appliedTime)
        {
            // Of the values that appear by the wanted time, only the last is of use.
            Pending.Insert(LastBy(time) + 1, new PendingResult(time, result.Version, Buffers.CopyOf(result.Values)));
            Forget(Math.Max(0, LastBy(wanted)));
        }
    }

    public override bool Apply(long time, ValueReader reader)
    {
        var last = LastBy(time);
        if (last < 0)
        {
            return true;
        }

        var result = Pending[last];
        Pending.RemoveAt(last);
        Forget(last);
        _appliedTime = result.Time;
        _isUnrecorded = true;
        var isWhole = SetPorts(result, reader);
        Hold(result);
        if (!isWhole)
        {
            Hold(null);
        }

        return isWhole;
    }

    public override void BeginInstant()
    {
        if (_isUnrecorded)
        {
            _isUnrecorded = false;
            Record?.Invoke();
        }
    }

    public override void WriteRow(ValueText text) => TransferRow(text, task.LocalPorts);

    public override void ReadRow(ValueText text, bool apply)
    {
        TransferRow(text, apply ? task.LocalPorts : Scratch);
        if (apply)
        {
            Record?.Invoke();
        }
    }

    private void TransferRow(ValueText text, Port?[] ports)
    {
        text.Begin();
        for (var index = 0; index < ports.Length; index++)
        {
            ports[index]?.Transfer(text.Field(Labels[index]));
        }

        text.End();
    }

    // A value that has not changed is not read again, since a string or a list would be allocated anew.
    private bool SetPorts(PendingResult result, ValueReader reader)
    {
        var version = result.Version;
        var values = new WireReader(result.Values.Span);
        var before = new WireReader(_held is { } held && held.Version == version ? held.Values.Span : []);
        var isWhole = true;
        for (var index = 0; index < task.LocalPorts.Length; index++)
        {
            var value = values.Value(version);
            var isSame = before.Value(version).SequenceEqual(value) && !before.HasFailed;
            if (task.LocalPorts[index] is { } port && !isSame)
            {
                isWhole &= reader.TryRead(value, version, port, task.Layouts[index]);
            }
        }

        return isWhole;
    }

    private void Hold(PendingResult? result)
    {
        if (_held is { } held)
        {
            Buffers.Return(held.Values);
        }

        _held = result;
    }

    private int LastBy(long time)
    {
        var index = Pending.Count - 1;
        while (index >= 0 && Pending[index].Time > time)
        {
            index--;
        }

        return index;
    }
}
