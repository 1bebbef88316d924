using Giotto.Kernel;

namespace Giotto.Tdl;

// What a node needs to know of a module to share its outputs with other nodes.
internal sealed partial class TdlModule
{
    private long _modeSince;

    public override bool IsLibrary => _code.IsLibrary;

    public override long StartPeriod => _code.Modes.FirstOrDefault(mode => mode.IsStart)?.Period ?? 1;

    public IEnumerable<(TdlModule Owner, int Port)> ImportedPorts => _code.ImportedPorts().Select(id => (Import(id.Module), id.Port));

    public string PortName(int port) => $"{Name}.{_portNames[port]}";

    /// <summary>The task that has this output, or null for a sensor.</summary>
    public int? TaskOf(int port) => Array.FindIndex(_program.Outputs, outputs => outputs.Contains(port)) is >= 0 and var task ? task : null;

    /// <summary>Over all modes, or <see cref="Agenda.Never"/> if none invokes the task.</summary>
    public long ShortestLet(int task) => _program.Lets.Select(lets => lets.TryGetValue(task, out var let) ? let : Agenda.Never).Append(Agenda.Never).Min();

    /// <summary>
    /// The earliest time after this instant at which a task can be released. A switch never falls within a LET, so that is the
    /// end of its current slot, or in a mode without it the next switch.
    /// </summary>
    public long NextRelease(int task)
    {
        long After(long period) => Machine.Now + period - ((Machine.Now - _modeSince) % period);

        return Mode < 0 ? Agenda.Never
            : _program.Lets[Mode].TryGetValue(task, out var let) ? After(let)
            : _code.Modes[Mode].Switches.Select(item => After(_code.Modes[Mode].Period / item.Frequency)).Append(Agenda.Never).Min();
    }
}
