namespace Giotto.Tests;

/// <summary>
/// A seeded TDL program whose tasks fill about 30% of a core, in modules of ten. Each chain has tasks of its own,
/// and passes through two more that it shares with other chains.
/// </summary>
internal sealed class ChainedProgram
{
    private const int ModuleSize = 10;
    private const int ModePeriod = 1_000;

    private readonly int[] _periods;
    private readonly int[] _wcets;
    private readonly List<int[]> _chains;
    private readonly bool _hasModes;

    /// <param name="tasks">A multiple of ten.</param>
    /// <param name="chains">How many.</param>
    /// <param name="periods">Those to choose from, in milliseconds. They divide a second.</param>
    /// <param name="hasModes">Whether each module has two modes that switch to each other.</param>
    public ChainedProgram(int tasks, int chains, int[] periods, bool hasModes = false)
    {
        var random = new Random(1);
        var own = tasks / chains;
        int[] Chain(int index) =>
            [.. Enumerable.Range(index * own, own).Union([random.Next(tasks), random.Next(tasks)]).Order()];

        _hasModes = hasModes;
        _periods = random.GetItems(periods, tasks);
        _wcets = [.. _periods.Select(period => Math.Max(1, period * random.Next(100, 500) / tasks))];
        _chains = [.. Enumerable.Range(0, chains).Select(Chain)];
    }

    /// <summary>The modules M0, M1 and so on.</summary>
    public IEnumerable<string> Sources => Enumerable.Range(0, _periods.Length / ModuleSize).Select(Module);

    public IEnumerable<string> ChainFlags =>
        _chains.SelectMany(chain => new[] { "--chain", string.Join(',', chain.Select(task => $"M{task / ModuleSize}.t{task}")) });

    private List<int> WritersOf(int task) =>
        [.. _chains.SelectMany(chain => chain.Zip(chain.Skip(1))).Where(pair => pair.Second == task).Select(pair => pair.First).Distinct()];

    private string Module(int index)
    {
        string Declaration(int task)
        {
            var inputs = WritersOf(task).Select(writer => $"input int i{writer}; ");
            return $"public task t{task} [wcet={_wcets[task]}us] {{ {string.Concat(inputs)}output int o; uses f(o); }}\n";
        }

        string Invocation(int task)
        {
            var sources = WritersOf(task).Select(writer => $"{(writer / ModuleSize == index ? "" : $"M{writer / ModuleSize}.")}t{writer}.o");
            return $"[{ModePeriod / _periods[task]}] t{task}({string.Join(", ", sources)});\n";
        }

        var tasks = Enumerable.Range(index * ModuleSize, ModuleSize).ToList();
        var imports = tasks.SelectMany(WritersOf).Select(writer => writer / ModuleSize).Except([index]).Select(other => $"import M{other};\n");
        var body = $"[{ModePeriod}ms] {{ task\n{string.Concat(tasks.Select(Invocation))}";
        var modes = _hasModes
            ? $"start mode one {body}mode [1] if g() then two; }}\nmode two {body}mode [1] if g() then one; }}"
            : $"start mode one {body}}}";
        return $"module M{index} {{\n{string.Concat(imports)}{string.Concat(tasks.Select(Declaration))}{modes}\n}}\n";
    }
}
