using System.Globalization;
using System.Text;

namespace Giotto.Cli.Reports;

/// <summary>A run as a value change dump. Texts use GTKWave's string variables.</summary>
internal static class VcdExport
{
    public static void Write(Recording run, Stream stream)
    {
        List<Signal> signals = [.. run.Tasks.Values.SelectMany(SignalsOf), .. run.Values.Values.Select(SignalOf)];
        signals.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        WriteHeader(signals, text);
        var changes = signals.SelectMany((signal, id) =>
            signal.Changes.Select(change => (Time: Math.Max(0, change.Time), change.Value, id)));
        var now = -1L;
        foreach (var (time, value, id) in changes.OrderBy(item => item.Time))
        {
            text.Write(time == now ? "" : FormattableString.Invariant($"#{time}\n"));
            text.WriteLine($"{value}v{id}");
            now = time;
        }
    }

    // The at sign keeps our own names apart from those of ports.
    private static IEnumerable<Signal> SignalsOf(TaskTrack task) => new Signal[]
    {
        new($"{task.Name}.let@", "wire 1", Levels(task.Slots)),
        new($"{task.Name}.running@", "wire 1", Levels(task.Runs)),
        new($"{task.Name}.background@", "wire 1", Levels(task.Background)),
        new($"{task.Name}.release@", "event 1", Pulses(task.Slots.Starts.Concat(task.Background.Starts))),
        new($"{task.Name}.abort@", "event 1", Pulses(task.Aborts)),
        new($"{task.Name}.overrun@", "event 1", Pulses(task.Overruns)),
        new($"{task.Name}.skip@", "event 1", Pulses(task.Skips.Select(skip => skip.Time))),
        new($"{task.Name}.skipReason@", "string 1", task.Skips.Select(skip => (skip.Time, Text(skip.Reason)))),
        new($"{task.Name}.miss@", "event 1", Pulses(task.Misses)),
    }.Where(signal => signal.Changes.Any());

    private static Signal SignalOf(ValueTrack track)
    {
        if (track.Kind == "event")
        {
            return new(track.Name, "event 1", Pulses(track.Times));
        }

        var (type, format) = FormOf(track);
        var name = track.Kind == "mode" ? $"{track.Name}.mode@" : track.Name;
        return new(name, type, track.Times.Zip(track.Values.Select(format)));
    }

    // The first form that keeps every digit.
    private static (string Type, Func<string, string> Format) FormOf(ValueTrack track)
    {
        bool AreWithin(Int128 least, Int128 most) =>
            track.Values.TrueForAll(value => Integer(value) is { } number && number >= least && number <= most);

        return !track.IsNumeric ? ("string 1", Text)
            : !track.IsLong && track.Values.TrueForAll(ValueTrack.FitsDouble) ? ("real 64", Real)
            : AreWithin(long.MinValue, long.MaxValue) ? ("integer 64", Bits)
            : AreWithin(0, ulong.MaxValue) ? ("wire 64", Bits)
            : ("string 1", Text);
    }

    private static void WriteHeader(List<Signal> signals, StreamWriter text)
    {
        text.WriteLine("$timescale 1us $end");
        string[] scope = [];
        foreach (var (id, signal) in signals.Index())
        {
            var path = Array.ConvertAll(signal.Name.Split('.'), Escape);
            var shared = scope.Zip(path[..^1]).TakeWhile(pair => pair.First == pair.Second).Count();
            text.Write(string.Concat(scope[shared..].Select(_ => "$upscope $end\n")));
            text.Write(string.Concat(path[shared..^1].Select(part => $"$scope module {part} $end\n")));
            text.WriteLine($"$var {signal.Type} v{id} {path[^1]} $end");
            scope = path[..^1];
        }

        text.WriteLine($"{string.Concat(scope.Select(_ => "$upscope $end\n"))}$enddefinitions $end");
    }

    private static Int128? Integer(string value) =>
        Int128.TryParse(value, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? number : null;

    // A negative number is its two's complement.
    private static string Bits(string value) => $"b{(ulong)Integer(value)!.Value:B} ";

    private static string Real(string value) =>
        $"r{ValueTrack.Number(value)!.Value.ToString("R", CultureInfo.InvariantCulture)} ";

    private static string Text(string value) => $"s{Escape(value)} ";

    private static string Escape(string text) =>
        text.Length == 0 ? "\\040" : string.Concat(Encoding.UTF8.GetBytes(text).Select(Escape));

    // A space would end the word, and a dollar could begin a keyword.
    private static string Escape(byte item) => item is > 32 and < 127 and not ((byte)'\\' or (byte)'$')
        ? $"{(char)item}"
        : $"\\{Convert.ToString(item, 8).PadLeft(3, '0')}";

    private static IEnumerable<(long, string)> Pulses(IEnumerable<long> times) =>
        times.Distinct().Select(time => (time, "1"));

    private static IEnumerable<(long, string)> Levels(Spans spans)
    {
        long? end = null;
        foreach (var (start, length) in spans.All)
        {
            if (start > (end ?? 0))
            {
                yield return (end ?? 0, "0");
            }

            if (!(start <= end))
            {
                yield return (start, "1");
            }

            end = Math.Max(end ?? 0, start + length);
        }

        if (end is { } last)
        {
            yield return (last, "0");
        }
    }

    private sealed record Signal(string Name, string Type, IEnumerable<(long Time, string Value)> Changes);
}
