namespace Giotto;

/// <summary>
/// The logical time of a call. A task's function gets it by taking it as its last parameter, and so does a getter,
/// a setter or a guard. It is the same in a test and in real time, which no clock is.
/// </summary>
/// <param name="Release">When the task was released, or the instant in which another function is called.</param>
/// <param name="Slot">
/// The time until the activity is next due, which is a controller's time step. It is zero for an initial or safe value.
/// </param>
/// <param name="Let">The time until the task's outputs appear. It is zero where there is no LET.</param>
public readonly record struct TaskTime(TimeSpan Release, TimeSpan Slot, TimeSpan Let);
