using System.Globalization;
using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.ECode;
using Giotto.Text;
using Giotto.Tracing;

namespace Giotto.Cli.Reports;

/// <summary>Reads traces, and works out from the program where each LET ends.</summary>
internal sealed class RecordingReader
{
    private const long LongestTime = 1L << 52;

    private readonly Recording _run = new();
    private readonly TimingModel _model;
    private readonly HashSet<string> _texts;
    private readonly HashSet<string> _shared = [];

    // The tasks whose LET only the trace tells, with the number of rows that end one.
    private readonly Dictionary<string, int> _outputs;
    private readonly ILookup<string, string> _writers;
    private readonly Dictionary<string, Queue<long>> _open = [];
    private readonly Dictionary<string, long> _lets = [];
    private readonly Dictionary<string, (long Time, int Rows)> _closing = [];
    private readonly Dictionary<string, string> _sources = [];

    private RecordingReader(FileCompiler compiler)
    {
        _model = new TimingModel(compiler.Modules, compiler.References.TdlCode, new Dictionary<string, long>());
        _texts = [.. _model.Modules.SelectMany(module => module.Code.PortNames()
            .Where((_, id) => module.Code.Ports[id].Type.Kind is ValueKind.String or ValueKind.Char).Select(port => $"{module.Name}.{port}"))];
        var releases = compiler.Programs.SelectMany(program => program.Model.Releases.Select(release => (program.Model.Name, Release: release))).ToList();
        _outputs = releases.GroupBy(item => $"{item.Name}.{item.Release.Task.Name}")
            .ToDictionary(task => task.Key, task => task.First().Release.Outputs.Count);
        _writers =
            releases.SelectMany(item => item.Release.Outputs.Select(port => (Port: $"{item.Name}.{port.Name}", Task: $"{item.Name}.{item.Release.Task.Name}")))
            .Distinct().ToLookup(item => item.Port, item => item.Task);
        foreach (var machine in compiler.Machines)
        {
            machine.ScheduledFunctions.ToList().ForEach(id => _outputs[$"{machine.Name}.{machine.Functions[id].Name}"] = 1);
            _shared.UnionWith(machine.Ports.Select(port => port.Name).Where(name => name.Contains('.', StringComparison.Ordinal)));
            _texts.UnionWith(Enumerable.Range(0, machine.Ports.Count)
                .Where(id => machine.Ports[id].Type?.Kind is ValueKind.String or ValueKind.Char).Select(machine.FullName));
        }
    }

    /// <exception cref="GiottoException">A file cannot be read, or is no trace of this program.</exception>
    public static Recording Read(IEnumerable<string> paths, FileCompiler compiler, Action<string> progress)
    {
        var reader = new RecordingReader(compiler);
        foreach (var path in paths.Distinct())
        {
            try
            {
                using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                reader.Read(new TraceRows(file, TextDecoder.Detect(file), path, warning => progress($"warning: {warning}")), progress);
            }
            catch (Exception error) when (FileErrors.Covers(error))
            {
                throw RunErrors.CannotOpen(path, "read", FileErrors.Reason(error, path));
            }
        }

        foreach (var (task, starts) in reader._open)
        {
            starts.ToList()
                .ForEach(start => reader.Task(task).Slots.Add(start, reader._outputs[task] > 0 ? reader._run.End - start : 0));
        }

        return reader._run;
    }

    private static long? Time(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var time) && time is > -LongestTime and < LongestTime
            ? time
            : null;

    private void Read(TraceRows rows, Action<string> progress)
    {
        for (var last = 0L; rows.Read();)
        {
            last = Time(rows.Time) is { } time && time >= last ? time : throw rows.Error("The time is no whole number, or is before that of the row above.");
            _run.End = Math.Max(_run.End, last);
            var value = ShortValues.Of(rows.Value);
            if (Add(last, rows.Kind.ToString(), rows.Name.ToString(), value, rows.Path) is { } mistake)
            {
                throw rows.Error(mistake);
            }

            if (++_run.Rows % 1_000_000 == 0)
            {
                progress($"Read {Wording.Count(_run.Rows, "row")}.");
            }
        }
    }

    private TaskTrack Task(string name) => _run.Tasks.TryGetValue(name, out var track) ? track : _run.Tasks[name] = new TaskTrack(name);

    // Rows of kinds that later releases add are skipped.
    private string? Add(long time, string kind, string name, string value, string path)
    {
        var isOfTask = kind is "release" or "execution" or "overrun" or "miss" or "skip";
        if (isOfTask && !_model.Tasks.ContainsKey(name) && !_outputs.ContainsKey(name))
        {
            return $"There is no task {Wording.Quote(name)}. Give the sources of the program that wrote this trace.";
        }

        if (kind is not "miss" && !_shared.Contains(name) && !_sources.TryAdd(name, path) && _sources[name] != path)
        {
            return $"{Wording.Quote(name)} is in {Wording.Quote(_sources[name])} too. Give the traces of one run, one for each node.";
        }

        switch (kind)
        {
            case "release" when _outputs.ContainsKey(name):
                (_open[name] = _open.GetValueOrDefault(name) ?? []).Enqueue(time);
                return null;
            case "release":
                Task(name).Slots.Add(time, _lets.GetValueOrDefault(name));
                return null;
            case "execution" when value.Trim('[', ']').Split(' ') is [_, var first, var second]
                && Time(first) is { } start && Time(second) is >= 0 and { } length:
                Task(name).Runs.Add(start, length);
                return null;
            case "execution":
                return "An execution is written as [release start duration].";
            case "overrun" or "miss":
                var marks = kind == "miss" ? Task(name).Misses : Task(name).Overruns;
                marks.Insert(marks.BinarySearch(time) is < 0 and var place ? ~place : marks.BinarySearch(time), time);
                return null;
            case "skip":
                Task(name).Skips.Add((time, value));
                return null;
            case "safe":
                AddValue(time, "actuator", name, value);
                return null;
            case "completion" when _open.GetValueOrDefault(name)?.Count > 0:
                var released = _open[name].Dequeue();
                Task(name).Slots.Add(released, time - released);
                return null;
            case "call" or "event" when _outputs.ContainsKey(name):
                return null;
            case "call" or "signal":
                AddValue(time, "event", name, value);
                return null;
            case "mode" or "event" or "sensor" or "output" or "actuator":
                AddValue(time, kind, name, value);
                return null;
            default:
                return null;
        }
    }

    private void AddValue(long time, string kind, string name, string value)
    {
        var track = _run.Values.TryGetValue(name, out var known) ? known : _run.Values[name] = new ValueTrack(name, kind);
        var isText = _texts.Contains(name);
        track.IsNumeric &= !isText && ValueTrack.Number(value) is not null;

        // Several nodes may write one port of an E machine, and their traces are read one after another.
        var index = track.Times.FindLastIndex(other => other <= time) + 1;
        track.Times.Insert(index, time);
        track.Values.Insert(index, isText && value.StartsWith(RowFormatter.TextMark) ? value[1..] : value);
        foreach (var slot in kind == "mode" ? _model.Modules.Find(module => module.Name == name)?.Modes.Find(mode => mode.Name == value)?.Slots ?? [] : [])
        {
            _lets[slot.Task.Name] = slot.Let;
        }

        if (kind == "output")
        {
            CloseSlot(time, name);
        }
    }

    // An xGiotto LET ends with one row for each of the task's outputs. The oldest instance is taken to be the one that ends.
    private void CloseSlot(long time, string port)
    {
        if (_writers[port].FirstOrDefault(task => _closing.GetValueOrDefault(task) is { Rows: > 0 } last && last.Time == time) is { } closing)
        {
            _closing[closing] = (time, _closing[closing].Rows - 1);
        }
        else if (_writers[port].Where(task => _open.GetValueOrDefault(task)?.Count > 0).MinBy(task => _open[task].Peek()) is { } ended)
        {
            (var start, _closing[ended]) = (_open[ended].Dequeue(), (time, _outputs[ended] - 1));
            Task(ended).Slots.Add(start, time - start);
        }
    }
}
