using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.App;

/// <summary>One run of a program, in this process or in a child, as its app sees it. Any thread may use it.</summary>
internal interface IRun
{
    /// <summary>Ends when time 0 is next, or the run is over.</summary>
    Task Ready { get; }

    /// <summary>Ends when the safe values are set.</summary>
    Task Safe { get; }

    /// <summary>Ends when all is over, with the run's error if it has one.</summary>
    Task Completion { get; }

    /// <summary>Whether it has been loaded, and has got ready.</summary>
    bool HasStarted { get; }

    /// <summary>Whether the run's end waits for the calling thread.</summary>
    bool IsCurrentThread { get; }

    /// <summary>Whether some thread of this process is in <c>Environment.Exit</c>.</summary>
    bool IsProcessExiting { get; set; }

    /// <summary>Whether some of the user's code had not returned when the run ended.</summary>
    bool LeftCodeRunning { get; }

    /// <summary>Whether the program has asked for an end that also ends its app.</summary>
    bool EndsApp { get; }

    /// <summary>The exit code that the program has asked for, or 0.</summary>
    int RequestedExitCode { get; }

    /// <summary>What an app prints once the run is over, or null if that was never loaded.</summary>
    string? Summary { get; }

    /// <summary>Has the modules' classes constructed, while the caller waits.</summary>
    /// <returns>False if that failed or was stopped, so that the run ends.</returns>
    bool Load();

    /// <summary>Lets logical time begin, once the run is loaded.</summary>
    void Start();

    /// <summary>Asks the run to end after the current instant, or a node after one that all agree on.</summary>
    void RequestEnd();

    /// <summary>Lets no further instant begin.</summary>
    void Stop();

    /// <summary>Ends the run because of an unhandled exception in this process.</summary>
    void Crash(object thrown);

    /// <returns>Null until the run is loaded.</returns>
    bool? Runs(string module);

    void SetParameter(ParameterSetting setting);

    (CopiedPorts Ports, long Time) TakeSnapshot();

    RunStatistics GetStatistics();
}
