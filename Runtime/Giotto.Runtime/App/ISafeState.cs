namespace Giotto;

/// <summary>
/// Makes hardware safe when a run ends, for any reason. A module's class in any language may implement it,
/// and so may the <see cref="MachineOptions.Device"/> and any object given to <see cref="MachineOptions.Use"/>.
/// </summary>
public interface ISafeState
{
    /// <summary>
    /// Called after the actuators have got their <c>safe</c> values, and before anything is disposed.
    /// It waits for no task, so a task of this class may still be running on another thread.
    /// </summary>
    void MakeSafe();
}
