namespace Tower;

/// <summary>The shaft and the door: setters that answer with the events that real switches would raise.</summary>
public partial class Lift(ModuleView<Lift> inputs)
{
    private int _target;

    private void SetTarget(int target) => _target = target;

    private void SetFloor(int floor)
    {
        if (floor == _target)
        {
            inputs.Module.RaiseArrived();
        }
    }

    private void SetOpen(bool open)
    {
        if (!open)
        {
            inputs.Module.RaiseClosed();
        }
    }
}
