using Works;

namespace App;

/// <summary>Simulates each program for 120 ms through its typed view, and logs what the view shows.</summary>
public static class Scripts
{
    public static void Equip(MachineOptions options, Action<string> log, Action<double> compute, bool isPluggedIn) =>
        options.Use(new Bench(log, compute, isPluggedIn));

    public static void Kiln(Action<MachineOptions> configure, Action<string> log)
    {
        using var run = Simulation.Start<Kiln>(configure);
        run.Advance(Ms(55));
        log($"view {run.Module.Mode} {run.Module.Energy} {run.Module.Describe.Mark} {run.Module.Display}");
        run.Module.Door = true;
        run.Of<Supply>().Module.Voltage = 260;
        run.Advance(Ms(65));
        log($"view {run.Module.Mode} {run.Module.Control.Energy} {run.Of<Supply>().Module.Smooth.Grade}");
    }

    public static void Sorter(Action<MachineOptions> configure, Action<string> log)
    {
        using var run = Simulation.Start<Sorter>(configure);
        for (var round = 0; round < 8; round++)
        {
            run.Advance(Ms(7.5));
            run.Module.RaiseArrival(new() { Bin = round % 4, Weight = round + 0.25f, Fragile = round % 3 == 0 });
            run.Advance(Ms(7.2));
            run.Module.RaiseClear(true);
            log($"view {run.Module.Beats} {run.Module.Filled[1]}");
        }

        run.Advance(Ms(120) - run.Now);
    }

    public static void Beacon(Action<MachineOptions> configure, Action<string> log)
    {
        using var run = Simulation.Start<Beacon>(configure);
        run.Advance(Ms(13));
        run.Module.RaisePing(5);
        run.Advance(Ms(20.5));
        run.Module.RaisePing(-1);
        run.Module.Light = 1000;
        run.Advance(Ms(31.5));
        run.Module.RaiseHalt(true);
        run.Advance(Ms(55));
        log($"view {run.Module.Flashes} {run.Module.Sum}");
    }

    public static void Winch(Action<MachineOptions> configure, Action<string> log)
    {
        using var run = Simulation.Start<Winch>(configure);
        run.Advance(Ms(41.5));
        run.Module.RaiseHalt();
        run.Module.Limit = 25;
        run.Advance(Ms(78.5));
        log($"view {run.Module.Motor} {run.Module.Status}");
    }

    public static void Logger(Action<MachineOptions> configure, Action<string> log)
    {
        using var run = Simulation.Start<Logger>(configure);
        var seen = run.Module.Control.ReceiveSeenAsync();
        run.Advance(Ms(30));
        log($"view {seen.IsCompletedSuccessfully} {seen.Result.Item1.Number} {seen.Result.Item2}");
        _ = run.Module.Control.SendLimitAsync(9);
        run.Advance(Ms(10));
        run.Module.RaiseInt2();
        run.Advance(Ms(20));
        _ = run.Module.Control.SendResetAsync();
        _ = run.Module.Control.SendLimitAsync(300);
        run.Advance(Ms(40));
        var total = run.Of<Pipes>().Module.Totals.ReceiveTotalAsync();
        run.Advance(Ms(20));
        log($"view {total.IsCompletedSuccessfully} {total.Result}");
    }

    private static TimeSpan Ms(double milliseconds) => TimeSpan.FromMilliseconds(milliseconds);
}
