using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;
using Giotto.Compiler.XGiotto;
using Giotto.Compiler.XGiotto.Analysis;
using Giotto.Compiler.XGiotto.Checking;
using Giotto.XCode;
using Giotto.XGiotto;

namespace Giotto.Compiler.Tests.XGiotto;

/// <summary>
/// The machine's event filters are built for speed, and the analyses' configurations follow the papers step by step.
/// On random programs and events the two must release and terminate the same tasks, within the bounds, and with no race that was not reported.
/// </summary>
[TestClass]
public sealed class RandomReactionTests
{
    private const int Ticks = 40;
    private static readonly string[] Events = ["A", "B", "C"];

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void TheFilterFollowsTheConfigurationGraph(bool hasTimings)
    {
        var (rows, racy) = (0, 0);
        for (var seed = 0; seed < Mutations.Rounds(hasTimings ? 40 : 200); seed++)
        {
            var random = new Random(seed);
            var text = new ReactionWriter(random, isForRealTime: false).Program("P", hasTimings);
            var program = Compile.Program(text, allowsRaces: true);
            var stimuli = Enumerable.Range(0, Ticks).SelectMany(tick => Enumerable.Range(0, random.Next(4) / 2 * random.Next(1, 3))
                .Select(index => (Time: (tick * 1000) + (index * 500), Event: random.Next(1, 4)))
                .Prepend((Time: tick * 1000, Event: tick == 0 ? XModule.None : XModule.Time))).ToList();
            var flags = stimuli.Select(item => item.Time).Distinct().ToDictionary(time => time, _ => random.Next(2) == 0);
            var inputs = flags.Select(flag => $"{flag.Key},sensor,P.c,{flag.Value}")
                .Concat(stimuli.Where(item => item.Event > 0).Select(item => $"{item.Time},event,P.{Events[item.Event - 1]},"));
            var (expected, raced) = Follow(program.Model, stimuli, flags);
            var actual = Runs.Trace(new InterpretedProgram(program.Code), (Ticks * 1000) - 1, inputs.OrderBy(row => int.Parse(row.Split(',')[0], null)));
            Lines.AreEqual(expected.Order(), actual.Where(row => !row.Contains(",sensor,") && !row.Contains(",event,"))
                .Select(row => row[..row.LastIndexOf(',')]).Order(), text);
            if (raced.Count > 0 && racy++ < Mutations.Rounds(10))
            {
                var reported = string.Concat(XgCompiler.Compile(new SourceFile("P.xg", text), allowsRaces: false).Diagnostics);
                Assert.IsTrue(raced.All(port => reported.Contains($"A race on '{port}'", StringComparison.Ordinal)), $"{reported}\n{text}");
            }

            rows += expected.Count;
        }

        Assert.IsGreaterThan(1_000, rows);
        Assert.IsGreaterThan(5, racy);
    }

    private static (List<string> Rows, HashSet<string> Raced) Follow(CheckedProgram program, List<(int Time, int Event)> stimuli, Dictionary<int, bool> flags)
    {
        var (configuration, rows, raced) = (Configuration.Before(program), new List<string>(), new HashSet<string>());
        foreach (var (time, id) in stimuli)
        {
            var transition = new Transition(new Stimulus(id, id == XModule.Time ? 1 : 0), _ => flags[time]);
            configuration = configuration.After(transition);
            rows.AddRange(transition.Terminated.Select(release => $"{time},output,P.{release.Outputs[0].Name}"));
            rows.AddRange(transition.Released.Select(release => $"{time},release,P.{release.Task.Name}"));
            raced.UnionWith(transition.Terminated.DistinctBy(release => release.Id)
                .GroupBy(release => release.Outputs[0].Name).Where(same => same.Count() > 1).Select(same => same.Key));
        }

        return (rows, raced);
    }
}
