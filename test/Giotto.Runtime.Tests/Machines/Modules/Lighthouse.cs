namespace Giotto.Runtime.Tests;

public sealed partial class Lighthouse
{
    private static void Measure(ref long step, TaskTime time) => step += (long)time.Slot.TotalMicroseconds;
}
