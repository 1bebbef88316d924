namespace Tower;

public partial class Passengers(ModuleView<Lift> lift)
{
    private static void Count(ref int step) => step++;

    private void Act(int step)
    {
        if (step is 2 or 9)
        {
            lift.Module.RaiseCall(step == 2 ? 3 : 1);
        }
        else if (step is 6 or 17)
        {
            lift.Module.RaiseObstacle();
        }
    }
}
