using System.Globalization;
using Giotto.Compiler;
using Giotto.Compiler.Analysis;
using Giotto.ECode;
using Giotto.Text;
using Giotto.Tracing;

namespace Giotto.Cli.Reports;

/// <summary>Reads the traces of one run into tracks.</summary>
internal sealed class RecordingReader
{
    private const long LongestTime = 1L << 52;

    private readonly Recording _run = new();
    private readonly TimingModel _model;
    private readonly TdlSpans _tdl;
    private readonly OpenSpans _open;
    private readonly Dictionary<string, ValueKind?> _types = [];
    private readonly HashSet<string> _shared = [];
    private readonly Dictionary<string, string> _sources = [];
    private NamePatterns _only = new([]);

    private RecordingReader(FileCompiler compiler)
    {
        _model = new TimingModel(compiler.Modules, compiler.References.TdlCode, new Dictionary<string, long>());
        _tdl = new TdlSpans(_model, Task, name => _only.Includes(name));
        _open = new OpenSpans(compiler, Task, name => _only.Includes(name));
        foreach (var module in _model.Modules)
        {
            foreach (var (id, port) in module.Code.PortNames().Index())
            {
                _types[$"{module.Name}.{port}"] = module.Code.Ports[id].Type.Kind;
            }
        }

        foreach (var machine in compiler.Machines)
        {
            var names = machine.Ports.Select(port => port.Name);
            _shared.UnionWith(names.Where(name => name.Contains('.', StringComparison.Ordinal)));
            foreach (var (id, port) in machine.Ports.Index())
            {
                _types[machine.FullName(id)] = port.Type?.Kind;
            }
        }
    }

    /// <exception cref="GiottoException">A file cannot be read, or is no trace of this program.</exception>
    public static Recording Read(IEnumerable<string> paths, FileCompiler compiler, Action<string> progress)
    {
        var reader = new RecordingReader(compiler);
        List<TraceRows> files = [];
        foreach (var path in paths.Distinct())
        {
            try
            {
                using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
                var rows = new TraceRows(file, TextDecoder.Detect(file), path, text => progress($"warning: {text}"));
                reader.Read(rows, progress);
                files.Add(rows);
            }
            catch (Exception error) when (FileErrors.Covers(error))
            {
                throw RunErrors.CannotOpen(path, "read", FileErrors.Reason(error, path));
            }
        }

        files.ForEach(reader.NoteWhatItLacks);
        reader._run.Name = string.Join(", ", files.Select(file => Path.GetFileName(file.Path)));
        reader._tdl.EndAll(reader._run.End);
        reader._open.EndAll(reader._run.End);
        return reader._run;
    }

    private static long? Time(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var time)
        && time is > -LongestTime and < LongestTime
            ? time
            : null;

    private void Read(TraceRows rows, Action<string> progress)
    {
        _only = rows.Only;
        for (var last = 0L; rows.Read();)
        {
            last = Time(rows.Time) is { } time && time >= last
                ? time
                : throw rows.Error("The time is no whole number, or is before that of the row above.");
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

    private void NoteWhatItLacks(TraceRows file)
    {
        var name = Path.GetFileName(file.Path);
        if (file.HasGap)
        {
            _run.Caveats.Add($"Rows were dropped when {name} was written. In those places the run is not shown as it was.");
        }

        if (!file.Only.IsLimited)
        {
            return;
        }

        _run.Caveats.Add($"{name} has only {file.Only}. Nothing is known of the others, nor of their overruns.");
        var tasks = _model.Tasks.Values.Where(task => task.Slots.Exists(slot => !slot.IsBackground)).Select(task => task.Name);
        List<string> missing = [.. tasks.Concat(_open.Tasks).Where(task => !file.Only.Includes(task) && !_run.Tasks.ContainsKey(task))];
        _run.WhyNotMeasured ??= missing.Count > 0 ? TraceErrors.CannotMeasure(file.Path, file.Only, missing) : null;
    }

    private TaskTrack Task(string name) =>
        _run.Tasks.TryGetValue(name, out var track) ? track : _run.Tasks[name] = new TaskTrack(name);

    // Rows of kinds that later releases add are skipped.
    private string? Add(long time, string kind, string name, string value, string path)
    {
        var isOfTask = kind is "release" or "execution" or "overrun" or "miss" or "skip" or "abort";
        if (isOfTask && !_model.Tasks.ContainsKey(name) && !_open.Has(name))
        {
            return $"There is no task {Wording.Quote(name)}. Give the sources of the program that wrote this trace.";
        }

        if (kind is not "miss" && !_shared.Contains(name) && !_sources.TryAdd(name, path) && _sources[name] != path)
        {
            return $"{Wording.Quote(name)} is in {Wording.Quote(_sources[name])} too. "
                + "Give the traces of one run, one for each node.";
        }

        switch (kind)
        {
            case "release" when _open.Has(name):
                _open.Release(time, name);
                return null;
            case "release":
                _tdl.Release(time, name);
                return null;
            case "execution" when value.Trim('[', ']').Split(' ') is [_, var first, var second]
                && Time(first) is { } start && Time(second) is >= 0 and { } length:
                Task(name).Runs.Add(start, length);
                return null;
            case "execution":
                return "An execution is written as [release start duration].";
            case "overrun" or "miss":
                var marks = kind == "miss" ? Task(name).Misses : Task(name).Overruns;
                var place = marks.BinarySearch(time);
                marks.Insert(place < 0 ? ~place : place, time);
                return null;
            case "skip":
                Task(name).Skips.Add((time, value));
                _tdl.EndRun(time, name);
                return null;
            case "abort":
                _tdl.Abort(time, name);
                return null;
            case "completion":
                _tdl.EndRun(time, name);
                _open.Complete(time, name);
                return null;
            case "safe":
                AddValue(time, "actuator", name, value);
                return null;
            case "call" or "event" when _open.Has(name):
                return null;
            case "call" or "signal":
                AddValue(time, "event", name, value);
                return null;
            case "mode":
                AddValue(time, kind, name, value);
                _tdl.EnterMode(time, name, value);
                return null;
            case "output" or "state":
                AddValue(time, kind, name, value);
                _tdl.Publish(time, name);
                _open.Publish(time, name);
                return null;
            case "event" or "sensor" or "parameter" or "actuator":
                AddValue(time, kind, name, value);
                return null;
            default:
                return null;
        }
    }

    private void AddValue(long time, string kind, string name, string value)
    {
        var type = _types.GetValueOrDefault(name);
        var isText = type is ValueKind.String or ValueKind.Char;
        var track = _run.Values.GetValueOrDefault(name)
            ?? (_run.Values[name] = new ValueTrack(name, kind) { IsLong = type == ValueKind.Long, IsText = isText });
        track.IsNumeric &= !isText && ValueTrack.Number(value) is not null;

        // Several nodes may write one port of an E machine, and their traces are read one after another.
        var index = track.Times.FindLastIndex(other => other <= time) + 1;
        track.Times.Insert(index, time);
        track.Values.Insert(index, isText && value.StartsWith(RowFormatter.TextMark) ? value[1..] : value);
    }
}
