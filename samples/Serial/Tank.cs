namespace Serial;

public partial class Tank
{
    public static void Control(byte measured, ref bool open) => open = measured < 80;

    private static void SetInlet(bool open) => Console.WriteLine(open ? "inlet open" : "inlet closed");
}
