using System.Text.Json;
using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>
/// A run in the JSON trace format that Perfetto opens. Each module or instance is a process, and each task has two
/// threads: its LETs and its runs.
/// </summary>
internal sealed class PerfettoExport(Utf8JsonWriter json)
{
    private readonly Dictionary<string, int> _processes = [];
    private int _process;
    private int _thread;

    public static void Write(TimingAnalysis analysis, Recording run, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream);
        var export = new PerfettoExport(json);
        json.WriteStartObject();
        json.WriteStartArray("traceEvents");
        export.WriteProcesses(analysis);
        run.Tasks.Values.ToList().ForEach(export.WriteTask);
        run.Values.Values.ToList().ForEach(track => export.WriteValues(track, run.End));
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void WriteProcesses(TimingAnalysis analysis)
    {
        var modules = analysis.Model.Modules.Select(module => module.Name)
            .Concat(analysis.ProgramVerdicts.Select(program => program.Name))
            .OrderByDescending(name => name.Length)
            .ToList();
        _thread = modules.Count + 1;
        foreach (var module in modules)
        {
            _processes[module] = ++_process;
            var title = analysis.NodeOf(module) is { Length: > 0 } node ? $"{module} on {node}" : module;
            Event("M", "process_name", 0, Argument("name", title));
        }
    }

    private void WriteTask(TaskTrack task)
    {
        Thread(task.Name, $"{task.Name} LET");
        Slices(task.Name, task.Slots);
        task.Overruns.ForEach(time => Event("i", "overrun", time));
        task.Skips.ForEach(skip => Event("i", "skip", skip.Time, Argument("reason", skip.Reason)));
        task.Misses.ForEach(time => Event("i", "miss", time));
        task.Aborts.ForEach(time => Event("i", "abort", time));
        Thread(task.Name, $"{task.Name} running");
        Slices(task.Name, task.Runs);
        Slices($"{task.Name} in the background", task.Background);
    }

    private void WriteValues(ValueTrack track, long end)
    {
        Thread(track.Name, track.Name);
        foreach (var (index, (time, value)) in track.Times.Zip(track.Values).Index())
        {
            if (track.Kind == "mode")
            {
                Slice(value, time, (index + 1 < track.Times.Count ? track.Times[index + 1] : end) - time);
            }
            else if (track.IsNumeric && ValueTrack.Number(value) is { } number && double.IsFinite(number))
            {
                Event("C", track.Name, time, Argument("value", number));
            }
            else
            {
                Event("i", track.Name, time, Argument("value", value));
            }
        }
    }

    // A name belongs to the innermost instance or module with which it begins.
    private void Thread(string owner, string name)
    {
        while (!_processes.TryGetValue(owner, out _process) && owner.Length > 0)
        {
            owner = owner[..Math.Max(0, owner.LastIndexOf('.'))];
        }

        _thread++;
        Event("M", "thread_name", 0, Argument("name", name));
    }

    private void Slices(string name, Spans spans)
    {
        foreach (var (start, length) in spans.All)
        {
            Slice(name, start, length);
        }
    }

    private void Slice(string name, long start, long length) =>
        Event("X", name, start, () => json.WriteNumber("dur", length));

    private Action Argument<T>(string key, T value) => () =>
    {
        var text = JsonSerializer.SerializeToUtf8Bytes(new Dictionary<string, T> { [key] = value });
        json.WritePropertyName("args");
        json.WriteRawValue(text, skipInputValidation: true);
    };

    private void Event(string phase, string name, long time, Action? more = null)
    {
        json.WriteStartObject();
        json.WriteString("ph", phase);
        json.WriteString("name", name);
        json.WriteNumber("ts", Math.Max(0, time));
        json.WriteNumber("pid", _process);
        json.WriteNumber("tid", _thread);
        more?.Invoke();
        json.WriteEndObject();
        if (json.BytesPending > 1 << 16)
        {
            json.Flush();
        }
    }
}
