using Giotto.ECode;
using Giotto.Generators.Emitting;

namespace Giotto.Generators.Tdl;

/// <summary>
/// Translates the terminations and the releases of each instant from E code to C#, where the JIT can inline drivers and tasks.
/// Instants that do the same share one method. A simulation that nobody observes runs these in place of the interpreter.
/// </summary>
internal sealed class BlockTranslator
{
    // Past this, the translation would cost more in compiling than it saves in running.
    private const int MostStatements = 100_000;

    private readonly ECodeModule _module;
    private readonly GlueNames _names;
    private readonly HashSet<int> _driversWithCode;
    private readonly Dictionary<int, int> _startDrivers;
    private readonly Dictionary<int, string> _releasedFlags;
    private readonly Dictionary<string, Block> _blocks = [];

    public BlockTranslator(ECodeModule module, GlueNames names, HashSet<int> driversWithCode)
    {
        (_module, _names, _driversWithCode) = (module, names, driversWithCode);
        _startDrivers = module.Drivers.Select((driver, id) => (Start: driver as StartDriver, id))
            .Where(entry => entry.Start is not null)
            .ToDictionary(entry => entry.Start!.Task, entry => entry.id);

        // Only a task that has a guard somewhere can come to its termination without having run.
        _releasedFlags = module.Modes.SelectMany(mode => mode.Invocations).Where(item => item.Guard != ECodeModule.None)
            .Select(item => item.Task)
            .Distinct()
            .ToDictionary(task => task, task => names.Table.ClaimNumbered($"_{module.Tasks[task].Name}WasReleased"));
        foreach (var instant in InstantBlock.Of(module, Phases.Of(module)))
        {
            Add("Terminations", instant.Entry, instant.Middle);
            Add("Releases", instant.Release, instant.Future);
        }

        if (_blocks.Values.Sum(block => block.Statements.Count) > MostStatements)
        {
            _blocks.Clear();
            _releasedFlags.Clear();
        }
    }

    public IEnumerable<string> Fields => _releasedFlags.Values.Select(flag => $"private bool {flag};");

    public IEnumerable<string> Links =>
        _blocks.Values.Select(block => $"link.Block({block.Name}, new[] {{ {string.Join(", ", block.Addresses.Distinct())} }});");

    public void Emit(CodeWriter code)
    {
        foreach (var block in _blocks.Values)
        {
            code.Method($"private void {block.Name}()", block.Statements);
        }
    }

    private void Add(string kind, int start, int end)
    {
        var statements = Translate(start, end).ToList();
        var key = string.Concat(statements);
        if (statements.Count > 0 && !_blocks.ContainsKey(key))
        {
            _blocks.Add(key, new Block(_names.Table.ClaimNumbered($"{kind}At{start}"), statements, []));
        }

        if (statements.Count > 0)
        {
            _blocks[key].Addresses.Add(start);
        }
    }

    // An instruction that samples a sensor is left out: the first read in an instant does the same.
    private IEnumerable<string> Translate(int start, int end)
    {
        for (var address = start; address < end; address++)
        {
            var instruction = _module.Code[address];
            var statements = instruction.Opcode switch
            {
                Opcode.If => Guarded(instruction.Arg1, Translate(instruction.Arg2, instruction.Arg3)),
                Opcode.Schedule => Run(instruction.Arg1),
                _ => Call(instruction.Arg1),
            };
            address = instruction.Opcode == Opcode.If ? instruction.Arg3 - 1 : address;
            foreach (var statement in statements)
            {
                yield return statement;
            }
        }
    }

    private static IEnumerable<string> If(string condition, IEnumerable<string> body) =>
        [$"if ({condition})", "{", .. body.Select(line => $"    {line}"), "}"];

    private IEnumerable<string> Guarded(int guard, IEnumerable<string> body) => [$"Running = ~{guard};", .. If($"{_names.Guards[guard]}()", body)];

    private IEnumerable<string> Run(int task) =>
    [
        $"Running = {_startDrivers[task]};",
        $"{_names.Drivers[_startDrivers[task]]}();",
        .. _releasedFlags.TryGetValue(task, out var flag) ? new[] { $"{flag} = true;" } : [],
    ];

    private IEnumerable<string> Call(int driver) => _module.Drivers[driver] switch
    {
        _ when !_driversWithCode.Contains(driver) => [],
        GetDriver => [],
        TerminateDriver { Task: var task } when _releasedFlags.TryGetValue(task, out var flag) =>
            If(flag, [$"{flag} = false;", $"{_names.Drivers[driver]}();"]),
        _ => [$"{_names.Drivers[driver]}();"],
    };

    private sealed record Block(string Name, List<string> Statements, List<int> Addresses);
}
