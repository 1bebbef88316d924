using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Ports;
using Giotto.Tdl;
using Giotto.Tracing;

namespace Giotto.App;

/// <summary>Turns the rows of a <see cref="RowQueue"/> into text for the monitors, and remembers what still holds.</summary>
internal sealed class RowPublisher(
    Machine machine, RowQueue queue, Dictionary<Port, MonitoredPort> ports, MonitorWriter writer)
{
    private readonly TdlModule[] _modules = [.. machine.Components.OfType<TdlModule>()];
    private readonly Dictionary<string, string> _modes = new(machine.Components.Count);
    private readonly ValueText _value = new();
    private readonly CharBuffer _execution = new();
    private bool _hasLostRows;

    /// <summary>Publishes the rows that wait now.</summary>
    public void Drain()
    {
        for (var count = queue.Count; count > 0; count--)
        {
            Publish(ref queue.Oldest);
            queue.RemoveOldest();
        }
    }

    /// <summary>Says again the modes, and the values that have had no row since the last call.</summary>
    public void Repeat()
    {
        if (_hasLostRows)
        {
            Recover();
        }

        foreach (var (module, mode) in _modes)
        {
            writer.Held(RowFormatter.NameOf(TraceKind.Mode), module, mode);
        }

        foreach (var port in ports.Values)
        {
            if (port is { IsFresh: false, Kind: not TraceKind.Event and { } kind } && TryFormatLatest(port))
            {
                writer.Held(RowFormatter.NameOf(kind), port.Name, _value.Written);
            }

            port.IsFresh = false;
        }
    }

    public void PublishSafeValue(Port port) => Write(TraceKind.Safe, port.Name, TryFormat(port));

    private void Publish(ref QueuedRow row)
    {
        writer.Time = Math.Max(writer.Time, row.Time);
        switch (row.Form)
        {
            case QueuedForm.Bytes or QueuedForm.Copy:
                PublishValue(ref row);
                break;
            case QueuedForm.Text:
                PublishText(row.Kind, (string)row.Subject!, row.Detail);
                break;
            case QueuedForm.Execution:
                _execution.Length = 0;
                RowFormatter.AppendExecution(_execution, row.Data[0], row.Data[1], row.Data[2]);
                writer.Row(RowFormatter.ExecutionKind, (string)row.Subject!, _execution.Span);
                break;
            case QueuedForm.Instant:
                writer.Instant(row.Data[0]);
                break;
            default:
                writer.SkipRows(row.Data[0]);
                _hasLostRows = true;
                break;
        }
    }

    private void PublishValue(ref QueuedRow row)
    {
        var port = ports[(Port)row.Subject!];
        if (row.Form == QueuedForm.Copy)
        {
            port.TakeQueued();
        }
        else
        {
            var memory = port.Latest!.Memory;
            row.Bytes[..memory.Length].CopyTo(memory);
        }

        port.Kind = row.Kind;
        port.IsFresh = true;
        Write(row.Kind, port.Name, TryFormatLatest(port));
    }

    private void PublishText(TraceKind kind, string name, string? text)
    {
        if (kind == TraceKind.Mode)
        {
            _modes[name] = text!;
        }

        writer.Row(RowFormatter.NameOf(kind), name, text);
    }

    private void Write(TraceKind kind, string name, bool isFormatted)
    {
        if (isFormatted)
        {
            writer.Row(RowFormatter.NameOf(kind), name, _value.Written);
        }
        else
        {
            writer.LargeRow(RowFormatter.NameOf(kind), name);
        }
    }

    // Only its text tells the size of a value with arrays in it. So one that was too large once is not tried again.
    private bool TryFormatLatest(MonitoredPort port)
    {
        var isFormatted = port.Latest is { } value && TryFormat(value);
        if (!isFormatted && port.Latest is { HoldsReferences: true, IsText: false })
        {
            port.Latest = null;
        }

        return isFormatted;
    }

    private bool TryFormat(Port value)
    {
        if (value is Port<string> { Value.Length: > MonitorWriter.LongestText })
        {
            return false;
        }

        _value.BeginWriting();
        value.Transfer(_value);
        return _value.Written.Length <= MonitorWriter.LongestText;
    }

    private void Recover()
    {
        _hasLostRows = false;
        foreach (var port in ports.Values)
        {
            port.RereadIfParameter();
        }

        foreach (var module in _modules)
        {
            if (module.Mode is >= 0 and var mode)
            {
                _modes[module.Name] = module.Code.Modes[mode].Name;
            }
        }
    }
}
