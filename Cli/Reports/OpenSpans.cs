using Giotto.Compiler;

namespace Giotto.Cli.Reports;

/// <summary>Works out the LETs of xGiotto tasks and E machine calls, whose ends only later rows tell.</summary>
internal sealed class OpenSpans
{
    private readonly Func<string, TaskTrack> _trackOf;
    private readonly Func<string, bool> _isTraced;

    // For each task, the number of rows that end one LET.
    private readonly Dictionary<string, int> _outputs;
    private readonly ILookup<string, string> _writers;
    private readonly ILookup<string, string> _ports;
    private readonly Dictionary<string, Queue<long>> _open = [];
    private readonly Dictionary<string, (long Time, int Rows)> _closing = [];

    public OpenSpans(FileCompiler compiler, Func<string, TaskTrack> trackOf, Func<string, bool> isTraced)
    {
        _trackOf = trackOf;
        _isTraced = isTraced;
        var releases = (
            from program in compiler.Programs.Select(program => program.Model)
            from release in program.Releases
            let ports = release.Outputs.Select(port => $"{program.Name}.{port.Name}").ToList()
            select (Task: $"{program.Name}.{release.Task.Name}", Ports: ports)).ToList();
        _outputs = releases.DistinctBy(item => item.Task).ToDictionary(item => item.Task, item => item.Ports.Count);
        _ports = releases
            .SelectMany(item => item.Ports, (item, port) => (item.Task, Port: port))
            .ToLookup(item => item.Task, item => item.Port);
        _writers = releases
            .SelectMany(item => item.Ports, (item, port) => (Port: port, item.Task))
            .Distinct()
            .ToLookup(item => item.Port, item => item.Task);
        foreach (var machine in compiler.Machines)
        {
            foreach (var id in machine.ScheduledFunctions)
            {
                _outputs[$"{machine.Name}.{machine.Functions[id].Name}"] = 1;
            }
        }
    }

    public IEnumerable<string> Tasks => _outputs.Keys;

    public bool Has(string task) => _outputs.ContainsKey(task);

    public void Release(long time, string task)
    {
        // Without the rows of its ports, the end of a LET is not known.
        if (!_ports[task].All(_isTraced))
        {
            _trackOf(task).Slots.Add(time, 0);
            return;
        }

        _open.TryAdd(task, []);
        _open[task].Enqueue(time);
    }

    /// <summary>Ends the oldest instance, if there is one.</summary>
    public void Complete(long time, string task)
    {
        if (IsOpen(task))
        {
            var start = _open[task].Dequeue();
            _trackOf(task).Slots.Add(start, time - start);
        }
    }

    /// <summary>An xGiotto LET ends with one row for each of the task's outputs.</summary>
    public void Publish(long time, string port)
    {
        bool IsClosing(string task) => _closing.GetValueOrDefault(task) is { Rows: > 0 } last && last.Time == time;

        if (_writers[port].FirstOrDefault(IsClosing) is { } closing)
        {
            _closing[closing] = (time, _closing[closing].Rows - 1);
        }
        else if (_writers[port].Where(IsOpen).MinBy(task => _open[task].Peek()) is { } ended)
        {
            _closing[ended] = (time, _outputs[ended] - 1);
            Complete(time, ended);
        }
    }

    public void EndAll(long time)
    {
        foreach (var (task, starts) in _open)
        {
            foreach (var start in starts)
            {
                _trackOf(task).Slots.Add(start, _outputs[task] > 0 ? time - start : 0);
            }
        }
    }

    private bool IsOpen(string task) => _open.GetValueOrDefault(task)?.Count > 0;
}
