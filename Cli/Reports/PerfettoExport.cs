using System.Text.Json;
using Giotto.Compiler.Analysis;

namespace Giotto.Cli.Reports;

/// <summary>A run in the JSON trace format that Perfetto opens. Each module is a process, and each task has two threads: its LETs and its runs.</summary>
internal static class PerfettoExport
{
    public static void Write(TimingAnalysis analysis, Recording run, Stream stream)
    {
        using var json = new Utf8JsonWriter(stream);
        List<string> modules = [.. analysis.Model.Modules.Select(module => module.Name)
            .Concat(analysis.ProgramVerdicts.Select(program => program.Name)).OrderByDescending(name => name.Length)];
        var (process, thread) = (0, modules.Count + 1);
        void Event(string phase, string name, long time, Action? more = null)
        {
            json.WriteStartObject();
            json.WriteString("ph", phase);
            json.WriteString("name", name);
            json.WriteNumber("ts", Math.Max(0, time));
            json.WriteNumber("pid", process);
            json.WriteNumber("tid", thread);
            more?.Invoke();
            json.WriteEndObject();
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        Action Argument<T>(string key, T value) => () =>
        {
            json.WritePropertyName("args");
            json.WriteRawValue(JsonSerializer.SerializeToUtf8Bytes(new Dictionary<string, T> { [key] = value }), skipInputValidation: true);
        };

        void Thread(string owner, string name)
        {
            (process, thread) = (1 + modules.FindIndex(module => $"{owner}.".StartsWith($"{module}.", StringComparison.Ordinal)), thread + 1);
            Event("M", "thread_name", 0, Argument("name", name));
        }

        void Slice(string name, long start, long length) => Event("X", name, start, () => json.WriteNumber("dur", length));

        json.WriteStartObject();
        json.WriteStartArray("traceEvents");
        foreach (var module in modules)
        {
            process++;
            Event("M", "process_name", 0, Argument("name", analysis.NodeOf(module) is { Length: > 0 } node ? $"{module} on {node}" : module));
        }

        foreach (var task in run.Tasks.Values)
        {
            Thread(task.Name, $"{task.Name} LET");
            task.Slots.All.ToList().ForEach(slot => Slice(task.Name, slot.Start, slot.Length));
            task.Overruns.ForEach(time => Event("i", "overrun", time));
            task.Skips.ForEach(skip => Event("i", "skip", skip.Time, Argument("reason", skip.Reason)));
            task.Misses.ForEach(time => Event("i", "miss", time));
            Thread(task.Name, $"{task.Name} running");
            task.Runs.All.ToList().ForEach(span => Slice(task.Name, span.Start, span.Length));
        }

        foreach (var track in run.Values.Values)
        {
            Thread(track.Name, track.Name);
            foreach (var (index, (time, value)) in track.Times.Zip(track.Values).Index())
            {
                if (track.Kind == "mode")
                {
                    Slice(value, time, (index + 1 < track.Times.Count ? track.Times[index + 1] : run.End) - time);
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

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
