#if (projectNamespace != "")
namespace Company.Namespace1;

#endif
/// <summary>The C# side of Driver1.lf.</summary>
/// <param name="ports">The host's ends of its exported ports, for any thread.</param>
public partial class Driver1(Giotto.ModuleView<Driver1> ports)
{
    /// <summary>Adds to the total. The task ends when the process has taken the message.</summary>
    public System.Threading.Tasks.Task AddAsync(int amount) => ports.Ports().Commands.SendAddAsync(amount);

    /// <summary>Takes the total, which then starts again from 0.</summary>
    public System.Threading.Tasks.Task<int> TakeTotalAsync() => ports.Ports().Commands.ReceiveTotalAsync();
}
