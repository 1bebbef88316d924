using System.Diagnostics;

/// <summary>Tells the journal when it is made safe and when it is disposed.</summary>
public abstract class Part : ISafeState, IDisposable
{
    public virtual void MakeSafe() => Journal.Write($"safe {GetType().Name}");

    public void Dispose()
    {
        Journal.Write($"dispose {GetType().Name}");
        Scenario.Reach($"{GetType().Name}.Dispose");
    }
}

public sealed class Lent : Part;

public sealed class HandedOver : Part;

public partial class Horn : Part;

public partial class Gauge : Part;

public partial class Pump : Part;

public partial class Heater : Part
{
    private static readonly string Note = new('x', Scenario.Has("flood") ? 200_000 : 100);

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private int _updates;

    public Heater(RunControl control)
    {
        Scenario.Control = control;
        Scenario.Reach("constructor");
    }

    private string ReadNote()
    {
        Scenario.ReachWhileRunning("getter");
        return Note;
    }

    private void Control(string note, ref int power)
    {
        Scenario.ReachWhileRunning("task");
        Scenario.ReachWhileRunning("tasks");
        power++;
    }

    private void Assist(ref int n) => Scenario.ReachWhileRunning("tasks");

    private void SetPower(int power)
    {
        if (power < 0)
        {
            Journal.Write("safe power");
            Scenario.Reach("safe");
            return;
        }

        Journal.Write($"set {_clock.ElapsedMilliseconds}");
        if (++_updates == Scenario.FirstRunningUpdate)
        {
            Journal.Write("running");
            Scenario.Running.Set();
        }

        Scenario.ReachWhileRunning("setter");
    }

    private void SetVent(int opening)
    {
        if (opening == 100)
        {
            Journal.Write("safe vent");
        }
    }
}
