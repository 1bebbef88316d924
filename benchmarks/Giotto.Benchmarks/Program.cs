using System.Globalization;
using Giotto.Benchmarks;

var rounds = args.Length > 1 && int.TryParse(args[1], CultureInfo.InvariantCulture, out var given) && given > 0 ? given : 10;
Dictionary<string, Action> benchmarks = new()
{
    ["simulation"] = SimulationBenchmark.Run,
    ["apps"] = () => AppBenchmark.Run(rounds),
    ["instances"] = () => InstanceBenchmark.Run(rounds),
    ["abort"] = () => BrakeBenchmark.Run(rounds),
    ["lateness"] = () => LatenessBenchmark.Run(rounds, args.ElementAtOrDefault(2)),
    ["garbage"] = () => LatenessBenchmark.RunBesideGarbage(rounds),
    ["tail"] = () => TailBenchmark.Run(rounds),
    ["isolated"] = () => IsolatedBenchmark.Run(rounds, args.ElementAtOrDefault(2)),
    ["monitor"] = () => MonitorBenchmark.Run(rounds, args.ElementAtOrDefault(2)),
    ["preemption"] = () => PreemptionBenchmark.Run(rounds),
    ["events"] = () => EventBenchmark.Run(rounds),
    ["delay"] = () => NetworkBenchmark.CompareDelays(rounds),
    ["let"] = () => NetworkBenchmark.FindShortestLet(rounds),
    ["traffic"] = TrafficBenchmark.Run,
    ["analysis"] = () => AnalysisBenchmark.Run(rounds),
    ["rendezvous"] = () => LfBenchmark.Rendezvous(rounds),
    ["loops"] = () => LfBenchmark.Loops(rounds),
    ["verify"] = () => LfBenchmark.Verification(rounds),
    ["build"] = () => BuildBenchmark.Run(rounds),
    ["lsp"] = () => LspBenchmark.Run(rounds),
    ["scale"] = ScaleBenchmark.Programs,
    ["stream"] = ScaleBenchmark.Streams,
    ["tune"] = () => TuneBenchmark.Run(rounds),
};
if (!benchmarks.TryGetValue(args.FirstOrDefault() ?? "", out var run))
{
    Console.Error.WriteLine($"Give one of {string.Join(", ", benchmarks.Keys)}, and then the number of rounds. 'lateness' also takes a PLOT.svg.");
    return 2;
}

run();
return 0;
