using System.Globalization;
using Giotto.Benchmarks;

var rounds = args.Length > 1 && int.TryParse(args[1], CultureInfo.InvariantCulture, out var given) && given > 0 ? given : 10;
switch (args.FirstOrDefault())
{
    case "simulation":
        SimulationBenchmark.Run();
        return 0;
    case "lateness":
        LatenessBenchmark.Run(rounds, args.ElementAtOrDefault(2));
        return 0;
    case "preemption":
        PreemptionBenchmark.Run(rounds);
        return 0;
    case "events":
        EventBenchmark.Run(rounds);
        return 0;
    case "delay":
        NetworkBenchmark.CompareDelays(rounds);
        return 0;
    case "let":
        NetworkBenchmark.FindShortestLet();
        return 0;
    case "traffic":
        TrafficBenchmark.Run();
        return 0;
    case "analysis":
        AnalysisBenchmark.Run(rounds);
        return 0;
    case "rendezvous":
        LfBenchmark.Rendezvous(rounds);
        return 0;
    case "loops":
        LfBenchmark.Loops(rounds);
        return 0;
    case "verify":
        LfBenchmark.Verification(rounds);
        return 0;
    default:
        Console.Error.WriteLine(
            "Give one of: simulation | lateness [ROUNDS [PLOT.svg]] | preemption [ROUNDS] | events [ROUNDS] "
            + "| delay [ROUNDS] | let | traffic | analysis [ROUNDS] | rendezvous [ROUNDS] | loops [ROUNDS] | verify [ROUNDS]");
        return 2;
}
