using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>
/// A TDL task. Each mode has its own copies of the inputs, so a run belongs to the invocation that loaded them.
/// </summary>
internal sealed class TdlJob(string name, UserFunction function, long wcet) : Job(name, function, wcet)
{
    private TdlTasks _group = null!;
    private uint _bit;

    public Port[] Outputs { get; set; } = [];

    /// <summary>Whether some mode invokes it under a guard, so that a LET may end without a run.</summary>
    public bool IsGuarded { get; set; }

    public override bool IsReplayable => true;

    public void Load(TdlTasks group, uint bit)
    {
        _group = group;
        _bit = bit;
        group.Load(bit);
    }

    public override void Run() => _group.Run(_bit);
}
