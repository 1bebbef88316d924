using static Giotto.Sdk.Tests.Ending.Steps;

namespace Giotto.Sdk.Tests.Ending;

/// <summary>A random call throws, blocks or gets a real signal, and the process must take the four steps.</summary>
[TestClass]
[OSCondition(OperatingSystems.Linux)]
public sealed class RandomFaultTests
{
    private static readonly string[] Places = ["getter", "task", "setter"];
    private static readonly (string Name, int Number)[] Signals = [("HUP", 1), ("INT", 2), ("QUIT", 3), ("TERM", 15)];

    [TestMethod]
    public void TheFourStepsHappenOnceAndInOrder()
    {
        // The rounds spend their time waiting, so three run at once.
        foreach (var seeds in Enumerable.Range(1, 12).Chunk(3))
        {
            Task.WaitAll(seeds.Select(seed => Task.Factory.StartNew(() => Check(seed), TaskCreationOptions.LongRunning)));
        }
    }

    private static void Check(int seed)
    {
        var random = new Random(seed);
        var kind = (Kind)random.Next(3);
        var place = Places[random.Next(Places.Length)];
        var signal = Signals[random.Next(Signals.Length)];
        var action = (seed % 3) switch { 0 => "throw", 1 => "block", _ => signal.Name };
        using var rig = new RigProcess(kind, $"{place}:{action} from={random.Next(2, 20)}").Start();
        switch (action)
        {
            case "throw":
                rig.ExitsWith(1).TookAllSteps(kind).Says("GIO5001");
                break;
            case "block":
                rig.WaitFor($"> {place}:block").Signal(signal.Name);
                rig.ExitsWith(CodeAfter(kind, 1, signal.Number)).TookAllSteps(kind, kept: "Heater");
                break;
            default:
                rig.ExitsWith(CodeAfter(kind, 0, signal.Number)).TookAllSteps(kind);
                break;
        }
    }
}
