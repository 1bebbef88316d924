using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Views;

/// <summary>The outputs and the state of a simulation's tasks, as the next release of each will find them.</summary>
internal sealed class TaskPorts(Machine machine) : LivePorts(machine)
{
    public override Port Find(string module, int port)
    {
        var latest = Machine.Find(module)!.CopiesOf(port).First();
        var value = latest.Copy();
        latest.CopyNextTo(value);
        return value;
    }

    public override void Set<T>(string module, int port, in T value)
    {
        foreach (var copy in Machine.Find(module)!.CopiesOf(port))
        {
            ((TaskPort<T>)copy).Preset(in value);
        }
    }
}
