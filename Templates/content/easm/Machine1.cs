#if (projectNamespace != "")
namespace Company.Namespace1;

#endif
/// <summary>The C# side of Machine1.easm.</summary>
public partial class Machine1 : Giotto.ISafeState
{
    /// <summary>Runs on a worker thread, on a copy of the port.</summary>
    public static void Measure(ref int reading) => reading++;

    /// <summary>Called when the run ends, for any reason. Switch your hardware off here.</summary>
    public void MakeSafe() => Show(0);

    private static void Show(int display) => System.Console.WriteLine($"reading {display}");
}
