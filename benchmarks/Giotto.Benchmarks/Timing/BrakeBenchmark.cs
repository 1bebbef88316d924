using System.Diagnostics;

namespace Giotto.Benchmarks;

/// <summary>A button that one thread presses, and a brake that another engages.</summary>
internal sealed partial class Brake
{
    private volatile bool _isPressed;
    private volatile bool _isEngaged;
    private long _pressedAt;

    public List<double> Microseconds { get; } = new(1_000);

    public bool IsEngaged => _isEngaged;

    public void Press()
    {
        _pressedAt = Stopwatch.GetTimestamp();
        _isPressed = true;
    }

    public void LetGo() => _isPressed = false;

    public static void Heavy()
    {
        for (var start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 1;)
        {
        }
    }

    public bool ReadPressed() => _isPressed;

    public void SetEngaged(bool engaged)
    {
        if (engaged && !IsEngaged)
        {
            Microseconds.Add(Stopwatch.GetElapsedTime(_pressedAt).TotalMicroseconds);
        }

        _isEngaged = engaged;
    }
}

/// <summary>The time from a press to the brake's setter, beside a thread that polls the button by hand.</summary>
internal static class BrakeBenchmark
{
    private const int PressesPerRound = 5;

    public static void Run(int rounds)
    {
        var ours = new Brake();
        var byHand = new Brake();
        var random = new Random(1);
        for (var round = 0; round < rounds; round++)
        {
            using (EMachine.Start<Brake>(options => options.Use(ours)))
            {
                PressOften(ours, random, () => { });
            }

            using var end = new CancellationTokenSource();
            var polling = new Thread(() => Poll(byHand, end.Token));
            polling.Start();
            PressOften(byHand, random, () => new Thread(Brake.Heavy).Start());
            end.Cancel();
            polling.Join();
        }

        Console.WriteLine("| µs | p50 | p90 | max |");
        Console.WriteLine("|---|---|---|---|");
        Print("An aborting switch at 1 kHz", ours);
        Print("A thread that sleeps for 1 ms between polls", byHand);
    }

    private static void Poll(Brake brake, CancellationToken end)
    {
        for (; !end.IsCancellationRequested; Thread.Sleep(1))
        {
            brake.SetEngaged(brake.ReadPressed());
        }
    }

    // Each press comes at a random moment within the first 0.9 s of the long computation.
    private static void PressOften(Brake brake, Random random, Action startComputing)
    {
        for (var press = 0; press < PressesPerRound; press++)
        {
            startComputing();
            Thread.Sleep(random.Next(100, 900));
            Thread.SpinWait(random.Next(20_000));
            brake.Press();
            Thread.Sleep(900);
            brake.LetGo();
            while (brake.IsEngaged)
            {
                Thread.Sleep(10);
            }
        }
    }

    private static void Print(string name, Brake brake)
    {
        List<double> sorted = [.. brake.Microseconds.Order()];
        double At(double fraction) => Statistics.Quantile(sorted, fraction);
        Console.WriteLine($"| {name} | {At(0.5):#,0} | {At(0.9):#,0} | {At(1):#,0} |");
    }
}
