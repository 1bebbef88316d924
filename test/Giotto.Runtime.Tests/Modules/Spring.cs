using System.Collections.Concurrent;

namespace Giotto.Runtime.Tests;

/// <summary>What befalls the functions of Spring, Canal and Mill. The number counts a function's calls from 1.</summary>
public sealed class Mishaps(Action<string, int>? onCall = null)
{
    /// <summary>What a task's output holds until the task has finished.</summary>
    public const int HalfMade = -999;

    private readonly ConcurrentDictionary<string, int> _calls = [];

    /// <summary>The count at which Spring goes to a mode without tasks.</summary>
    public int DriesAt { get; init; } = int.MaxValue;

    /// <summary>What the setters were given.</summary>
    public ConcurrentQueue<int> Driven { get; } = [];

    public static Mishaps On(string function, int call, Action action) =>
        new((name, count) => (name == function && count == call ? action : null)?.Invoke());

    public int Calls(string function) => _calls.GetValueOrDefault(function);

    public void Count(string task, ref int count)
    {
        var next = count + 1;
        count = HalfMade;
        Call(task);
        count = next;
    }

    public void Drive(string setter, int value)
    {
        Driven.Enqueue(value);
        Call(setter);
    }

    private void Call(string function)
    {
        var count = _calls.AddOrUpdate(function, 1, (_, before) => before + 1);
        onCall?.Invoke(function, count);
    }
}

public sealed partial class Spring(Mishaps mishaps)
{
    private void SetSluice(int value) => mishaps.Drive("setSluice", value);

    private void Flow(ref int count, ref string label)
    {
        mishaps.Count("flow", ref count);
        label = count % 2 == 0 ? "even" : null!;
    }

    private void Shaky(ref int count) => mishaps.Count("shaky", ref count);

    private void Hasty(ref int count) => mishaps.Count("hasty", ref count);

    private bool IsDry(int count) => count >= mishaps.DriesAt;
}

public sealed partial class Canal(Mishaps mishaps)
{
    private static int FirstLevel() => 400;

    private void SetWeir(int value) => mishaps.Drive("setWeir", value);

    private void Pass(int turns, ref int level)
    {
        Assert.IsGreaterThanOrEqualTo(500, turns);
        mishaps.Count("pass", ref level);
    }
}

public sealed partial class Mill(Mishaps mishaps)
{
    private static int FirstTurns() => 500;

    private void SetBrake(int value) => mishaps.Drive("setBrake", value);

    private void Grind(ref int turns) => mishaps.Count("grind", ref turns);
}
