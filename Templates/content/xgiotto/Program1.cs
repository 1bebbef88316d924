#if (projectNamespace != "")
namespace Company.Namespace1;

#endif
/// <summary>The C# side of Program1.xg.</summary>
/// <param name="inputs">Raises the program's events, from any thread.</param>
public partial class Program1(Giotto.ModuleView<Program1> inputs) : Giotto.ISafeState
{
    /// <summary>Call this when the button is pressed.</summary>
    public void Press() => inputs.Ports().RaisePress();

    /// <summary>Called when the run ends, for any reason. Switch your hardware off here.</summary>
    public void MakeSafe() => SetPresses(0);

    // A method of this name is called with each value of the port.
    private static void SetPresses(int presses) => System.Console.WriteLine($"{presses} presses");
}
