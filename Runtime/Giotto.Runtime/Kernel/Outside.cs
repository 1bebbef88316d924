using Giotto.Tracing;
using Giotto.Views;

namespace Giotto.Kernel;

/// <summary>The sensor values and events that reach a machine from a file and from other threads.</summary>
internal sealed class Outside(Machine machine, InputFile? file, Exchange exchange) : IDisposable
{
    private readonly EventQueue? _raised = machine.Components.Any(component => component.Events.Count > 0) ? exchange.Events : null;

    public bool HasEvents => _raised is not null;

    public long NextEventTime => Math.Min(file?.Events?.NextTime ?? Agenda.Never, Math.Max(machine.Now, _raised?.NextTime ?? Agenda.Never));

    /// <summary>Removes the next occurrence, and leaves its value in its event.</summary>
    public EventInput TakeEvent() => file?.Events is { } rows && rows.NextTime == NextEventTime ? (EventInput)rows.TakeOne() : _raised!.Take(machine);

    /// <summary>Gives the sensors the values that they have in this instant.</summary>
    public void ApplySensors()
    {
        exchange.ApplyFed(machine);
        file?.Sensors?.ApplyUntil(machine.Now);
    }

    public void Dispose() => file?.Dispose();
}
