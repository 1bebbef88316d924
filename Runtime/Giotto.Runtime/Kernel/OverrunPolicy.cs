namespace Giotto;

/// <summary>What a task causes when it has not finished at the end of its LET.</summary>
public enum OverrunPolicy
{
    /// <summary>Logical time waits for the task and then catches up. Every value stays as in simulation.</summary>
    Wait,

    /// <summary>
    /// The invocation is void: outputs and state stay as they were. The task is not released again until it returns.
    /// </summary>
    Skip,

    /// <summary>The run ends with an error.</summary>
    Stop,
}
