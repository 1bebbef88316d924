using System.Text.Json;

namespace Giotto.Cli.Reports;

/// <summary>A run as the page reads it. Page/data.d.ts has its shape.</summary>
internal static class RunJson
{
    private const int BytesPerFlush = 1 << 16;

    public static void Write(Recording run, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("name", run.Name);
        json.WriteNumber("end", run.End);
        json.WriteNumber("rows", run.Rows);
        WriteArray("caveats", run.Caveats, json.WriteStringValue, json);
        WriteArray("tasks", run.Tasks.Values, task => Write(task, json), json);
        WriteArray("tracks", run.Values.Values, track => Write(track, json), json);
        json.WriteEndObject();
    }

    private static void Write(TaskTrack task, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("name", task.Name);
        Write("slots", task.Slots, json);
        Write("runs", task.Runs, json);
        Write("background", task.Background, json);
        WriteSteps("aborts", task.Aborts, json);
        WriteSteps("overruns", task.Overruns, json);
        WriteSteps("misses", task.Misses, json);
        WriteSteps("skips", task.Skips.ConvertAll(skip => skip.Time), json);
        WriteArray("reasons", task.Skips, skip => json.WriteStringValue(skip.Reason), json);
        json.WriteEndObject();
    }

    private static void Write(string name, Spans spans, Utf8JsonWriter json)
    {
        json.WriteStartObject(name);
        WriteSteps("starts", spans.Starts, json);
        WriteArray("lengths", spans.Lengths, json.WriteNumberValue, json);
        json.WriteEndObject();
    }

    private static void Write(ValueTrack track, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("name", track.Name);
        json.WriteString("kind", track.Kind);
        WriteSteps("times", track.Times, json);
        WriteArray("fields", ValueFields.Of(track), field => Write(field, json), json);
        json.WriteEndObject();
    }

    private static void Write(Field field, Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("name", field.Name);
        if (field.IsNumeric)
        {
            WriteNumbers(field.Values, json);
        }
        else
        {
            WriteArray("texts", field.Values, json.WriteStringValue, json);
        }

        json.WriteEndObject();
    }

    // As one text, they keep every digit, and the page need not read them before their port is plotted.
    private static void WriteNumbers(IReadOnlyList<string?> values, Utf8JsonWriter json)
    {
        json.WritePropertyName("numbers");
        for (var index = 0; index < values.Count; index++)
        {
            json.WriteStringValueSegment(index == 0 ? "" : " ", isFinalSegment: false);
            json.WriteStringValueSegment(values[index].AsSpan().Trim(), isFinalSegment: false);
            FlushIfFull(json);
        }

        json.WriteStringValueSegment("", isFinalSegment: true);
    }

    // Differences take fewer digits than times.
    private static void WriteSteps(string name, List<long> times, Utf8JsonWriter json) =>
        WriteArray(name, times.Select((time, index) => index == 0 ? time : time - times[index - 1]), json.WriteNumberValue, json);

    private static void WriteArray<T>(string name, IEnumerable<T> items, Action<T> write, Utf8JsonWriter json)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            write(item);
            FlushIfFull(json);
        }

        json.WriteEndArray();
    }

    private static void FlushIfFull(Utf8JsonWriter json)
    {
        if (json.BytesPending > BytesPerFlush)
        {
            json.Flush();
        }
    }
}
