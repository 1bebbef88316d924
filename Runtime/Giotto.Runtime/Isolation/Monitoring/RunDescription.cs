namespace Giotto.Isolation;

/// <summary>A port, a parameter or an event.</summary>
/// <param name="Name">The name in traces.</param>
/// <param name="Kind">The kind of its rows, or null if only its first row tells that.</param>
/// <param name="Type">The name of its C# type, or empty.</param>
/// <param name="IsText">Whether it is a string or a character.</param>
/// <param name="Refusal">For a parameter, why it cannot be set during the run.</param>
/// <param name="Choices">For a parameter, its values if those have names.</param>
internal sealed record PortDescription(
    string Name, string? Kind, string Type, bool IsText, string? Refusal, List<string> Choices);

/// <summary>A task, with its times in microseconds. One that it does not have is -1.</summary>
internal sealed record TaskDescription(string Name, long Wcet, long ShortestLet, long LongestLet);

/// <summary>What a monitor must know of a run, since it does not have the program.</summary>
internal sealed record RunDescription(
    int ProcessId, bool CanSet, List<PortDescription> Ports, List<TaskDescription> Tasks)
{
    /// <exception cref="GiottoException">The bytes are damaged.</exception>
    public static RunDescription Read(ReadOnlySpan<byte> bytes)
    {
        var record = new RecordReader(bytes);
        var run = new RunDescription(record.Int(), record.Int() != 0, [], []);
        while (record.Text() is { } name)
        {
            var port = new PortDescription(name, record.Text(), record.Name(), record.Int() != 0, record.Text(), []);
            while (record.Text() is { } choice)
            {
                port.Choices.Add(choice);
            }

            run.Ports.Add(port);
        }

        while (record.Text() is { } name)
        {
            run.Tasks.Add(new TaskDescription(name, record.Long(), record.Long(), record.Long()));
        }

        return run;
    }

    public byte[] ToBytes()
    {
        var measure = new RecordWriter([]);
        Write(ref measure);
        var bytes = new byte[measure.Length];
        var record = new RecordWriter(bytes);
        Write(ref record);
        return bytes;
    }

    // A null ends each list, so there is no count to trust.
    private void Write(ref RecordWriter record)
    {
        record.Int(ProcessId);
        record.Int(CanSet ? 1 : 0);
        foreach (var port in Ports)
        {
            record.Text(port.Name);
            record.Text(port.Kind);
            record.Text(port.Type);
            record.Int(port.IsText ? 1 : 0);
            record.Text(port.Refusal);
            foreach (var choice in port.Choices)
            {
                record.Text(choice);
            }

            record.Text(null);
        }

        record.Text(null);
        foreach (var task in Tasks)
        {
            record.Text(task.Name);
            record.Long(task.Wcet);
            record.Long(task.ShortestLet);
            record.Long(task.LongestLet);
        }

        record.Text(null);
    }
}
