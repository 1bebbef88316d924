using Giotto.Compiler.XGiotto.Checking;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Analysis;

/// <summary>The cheap check: for each port, a pair of its writers that could terminate together, judging by the text alone.</summary>
internal static class RaceSuspects
{
    public static Dictionary<Variable, (Release First, Release Second)> Find(CheckedProgram program)
    {
        var suspects = new Dictionary<Variable, (Release, Release)>();
        void Compare(IEnumerable<Writer> earlier, IEnumerable<Writer> later)
        {
            var known = earlier.ToLookup(writer => (writer.Port, writer.Event), writer => writer.Release);
            foreach (var writer in later.Where(writer => !suspects.ContainsKey(writer.Port)))
            {
                if (known[(writer.Port, writer.Event)].FirstOrDefault(other => other.Id != writer.Release.Id) is { } other)
                {
                    suspects.Add(writer.Port, (other, writer.Release));
                }
            }
        }

        if (program.Syntax.Dialect == Dialect.Timings)
        {
            var causes = new List<HashSet<int>>();
            foreach (var (id, entry) in program.Events.Select(item => (item.Variable.Id, item.Entry)))
            {
                causes.Add(entry.Form == EventForm.Composed ? [.. entry.Expression.Where(part => part >= 0).SelectMany(part => causes[part])] : [id]);
            }

            var writers = program.Releases.SelectMany(release => Writers(release, causes[release.Termination.Event])).ToList();
            Compare(writers, writers);
        }
        else
        {
            Visit(program.Blocks[^1], Compare);
        }

        return suspects;
    }

    private static IEnumerable<Writer> Writers(Release release, IEnumerable<int> events) =>
        release.Outputs.SelectMany(port => events.Select(id => new Writer(port, id, release)));

    // Returns the block's potential termination events, as the paper defines them, and the writers in and below it. Unlike the paper's
    // check it never compares blocks of different triggers of one scope, which are not alive at the same time.
    private static (HashSet<int> Events, List<Writer> Writers) Visit(Block block, Action<IEnumerable<Writer>, IEnumerable<Writer>> compare)
    {
        var (events, below) = (new HashSet<int> { block.Until.Event }, new List<Writer>());
        foreach (var trigger in block.Body.Flatten().OfType<Trigger>())
        {
            var branches = trigger.Blocks.Select(child => Visit(child, compare)).ToList();
            events.UnionWith(branches.SelectMany(branch => block.Until.Handling == Handling.Forget ? [] : branch.Events));
            var shared = branches.SelectMany(branch => branch.Writers.GroupBy(writer => (writer.Port, writer.Event), (_, same) => same.First())).ToList();
            compare(shared, shared);
            below.AddRange(shared);
        }

        var own = block.Body.Flatten().OfType<Release>().SelectMany(release => Writers(release, block.Parent is null ? [] : events)).ToList();
        compare(own, own.Concat(below));
        return (events, [.. own, .. below]);
    }

    private readonly record struct Writer(Variable Port, int Event, Release Release);
}
