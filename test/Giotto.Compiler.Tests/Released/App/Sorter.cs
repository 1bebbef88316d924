using Works;

namespace App;

public partial class Sorter(Bench bench, ModuleView<Sorter> inputs)
{
    private static bool Accepts(int bin) => bin < BINS;

    private static float Padded(float weight) => weight + 0.5f;

    private int GetBelt() => bench.Read("belt");

    private void SetFilled(Counts filled) => bench.Log($"filled {filled[0]} {filled[1]} {filled[2]}");

    private void SetAlarms(int alarms) => bench.Log($"alarms {alarms}");

    private void SetLoad(float load)
    {
        bench.Log($"load {load}");
        if (load > 50)
        {
            inputs.Module.RaiseAlarm((int)load);
        }
    }
}
