using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>The glue and the private copies that one job of a TDL task works with.</summary>
/// <param name="lane">Where its glue comes from.</param>
internal sealed class JobCode(Lane lane)
{
    public Lane Lane { get; } = lane;

    /// <summary>Each mode has its own copies of the inputs, so a run belongs to the invocation that loaded them.</summary>
    public TdlTasks Group { get; private set; } = null!;

    public uint Bit { get; private set; }

    /// <summary>If its task can be cancelled, its own copies of the outputs and then of the state.</summary>
    public Port[] Copies { get; set; } = [];

    public void Load(Activity invocation)
    {
        Group = Lane.GroupOf(invocation);
        Bit = invocation.Bit;
        Group.Load(Bit);
    }
}

/// <summary>Runs the invocations of a TDL task that have a LET.</summary>
internal sealed class TdlJob(string name, UserFunction function, long wcet, JobCode code) : Job(name, function, wcet)
{
    public override bool IsReplayable => true;

    public override Port PrivatePort(int id) => code.Lane.PortOf(id);

    public override void Run() => code.Group.Run(code.Bit);
}

/// <summary>Runs the invocations of a TDL task that are in the background.</summary>
internal sealed class TdlBackgroundJob(string name, UserFunction function, long wcet, JobCode code)
    : BackgroundJob(name, function, wcet)
{
    public override IReadOnlyList<Port> Results => code.Copies;

    public override Port PrivatePort(int id) => code.Lane.PortOf(id);

    public override Task RunAsync(CancellationToken cancellation) => code.Group.RunInBackground(code.Bit, cancellation);
}
