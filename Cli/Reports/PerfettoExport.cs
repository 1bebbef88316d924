using System.Text.Json;
using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>
/// A run in the JSON trace format that Perfetto opens. Each module or instance is a process, and each task has two
/// threads: its LETs and its runs. The slices of a thread must nest, so those that overlap go to further threads.
/// </summary>
internal sealed class PerfettoExport(Utf8JsonWriter json)
{
    private readonly Dictionary<string, int> _processes = [];
    private int _process;
    private int _thread;
    private int _lastThread;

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
        _thread = _lastThread = modules.Count + 1;
        foreach (var module in modules)
        {
            _processes[module] = ++_process;
            var title = analysis.NodeOf(module) is { Length: > 0 } node ? $"{module} on {node}" : module;
            Event("M", "process_name", 0, Argument("name", title));
        }
    }

    private void WriteTask(TaskTrack task)
    {
        Threads(task.Name, $"{task.Name} LET", Named(task.Name, task.Slots));
        task.Overruns.ForEach(time => Event("i", "overrun", time));
        task.Skips.ForEach(skip => Event("i", "skip", skip.Time, Argument("reason", skip.Reason)));
        task.Misses.ForEach(time => Event("i", "miss", time));
        task.Aborts.ForEach(time => Event("i", "abort", time));
        var runs = Named(task.Name, task.Runs).Concat(Named($"{task.Name} in the background", task.Background));
        Threads(task.Name, $"{task.Name} running", runs);
    }

    private void WriteValues(ValueTrack track, long end)
    {
        Thread(track.Name, track.Name);
        foreach (var (index, (time, value)) in track.Times.Zip(track.Values).Index())
        {
            if (track.Kind == "mode")
            {
                Slice(value, time, index + 1 < track.Times.Count ? track.Times[index + 1] : end);
            }
            else if (track.IsNumeric && ValueTrack.Number(value) is { } number && double.IsFinite(number))
            {
                Event("C", track.Name, time, Argument("value", number));
                if (!ValueTrack.FitsDouble(value))
                {
                    Event("i", track.Name, time, Argument("value", value));
                }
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

        _thread = ++_lastThread;
        Event("M", "thread_name", 0, Argument("name", name));
    }

    private static IEnumerable<(string Name, long Start, long End)> Named(string name, Spans spans) =>
        spans.All.Select(span => (name, span.Start, span.Start + span.Length));

    // Later events go to the first of these threads.
    private void Threads(string owner, string title, IEnumerable<(string Name, long Start, long End)> slices)
    {
        Thread(owner, title);
        List<int> threads = [_thread];
        var lanes = new Lanes();
        foreach (var (name, start, end) in slices.OrderBy(slice => slice.Start))
        {
            var lane = lanes.Take(start, end);
            if (lane == threads.Count)
            {
                Thread(owner, $"{title} {lane + 1}");
                threads.Add(_thread);
            }

            _thread = threads[lane];
            Slice(name, start, end);
        }

        _thread = threads[0];
    }

    // What lies before time 0 is cut off.
    private void Slice(string name, long start, long end) =>
        Event("X", name, start, () => json.WriteNumber("dur", Math.Max(0, end) - Math.Max(0, start)));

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
