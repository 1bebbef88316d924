namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>The times that a function may ask for, besides the present one.</summary>
internal readonly record struct Span(long Slot, long Let);

/// <summary>The evaluator's ports and parameters, and what it means to read one, to ask a guard and to call.</summary>
internal sealed class ProseState
{
    private readonly Dictionary<string, long> _sampledAt = [];
    private readonly Dictionary<ModuleInstance, int> _getterCalls = [];

    public Evaluation Result { get; } = new();

    public long Now { get; set; }

    /// <summary>Parameters, sensors and published outputs, by their full names.</summary>
    public Dictionary<string, int> Visible { get; } = [];

    public void Row(string kind, string name, string value = "") => Result.Rows.Add($"{Now},{kind},{name},{value}");

    public void Row(string kind, string name, Kind type, int number) => Row(kind, name, Functions.Format(type, number));

    /// <returns>The hash from which the function makes its results.</returns>
    public int Call(ModuleInstance module, string kind, string name, int salt, IEnumerable<int> values, Span? span)
    {
        var taken = module.Model.ConstructorParameters.Select(parameter => Visible[$"{module.Name}.{parameter.Name}"]);
        var identity = Functions.Mix(0, taken);
        int[] arguments = span is var (slot, let) ? [.. values, (int)Now, (int)slot, (int)let] : [.. values];
        Result.Calls.Add(new Call($"{kind} {module.Model.Name}#{identity}.{name}({string.Join(", ", arguments)})"));
        return Functions.Mix(salt + identity, arguments);
    }

    public bool Holds(ModuleInstance reader, Condition? guard, Span span) =>
        guard is null || Evaluate(reader, guard, span) == 1;

    // In the order of the text, but the reader's own sensors are sampled before those of other modules.
    public List<int> ReadAll(ModuleInstance reader, IReadOnlyList<Source> sources, Span span)
    {
        foreach (var source in sources.Where(source => source is PortSource { Owner: null }))
        {
            Read(reader, source, span);
        }

        return [.. sources.Select(source => Read(reader, source, span))];
    }

    private int Evaluate(ModuleInstance reader, Condition condition, Span span)
    {
        int Of(Condition part) => Evaluate(reader, part, span);

        // Two ports that are compared are sampled like the arguments of a call.
        if (condition is Operation { Operator: not ("&&" or "||") } comparison
            && Bare(comparison.Left) is Operand first
            && Bare(comparison.Right) is Operand second)
        {
            ReadAll(reader, [first.Source, second.Source], span);
        }

        return condition switch
        {
            Operand operand => Read(reader, operand.Source, span),
            GuardCall call => Ask(reader, call, span),
            Negation negation => 1 - Of(negation.Operand),
            Brackets brackets => Of(brackets.Inner),
            Operation(var left, "&&", var right) => Of(left) == 1 ? Of(right) : 0,
            Operation(var left, "||", var right) => Of(left) == 1 ? 1 : Of(right),
            Operation(var left, var symbol, var right) => Compare(Of(left), symbol, Of(right)) ? 1 : 0,
            _ => throw new ArgumentOutOfRangeException(nameof(condition)),
        };
    }

    private static Condition Bare(Condition condition) => condition is Brackets(var inner) ? Bare(inner) : condition;

    private static bool Compare(int left, string symbol, int right) => symbol switch
    {
        "==" => left == right,
        "!=" => left != right,
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        _ => left >= right,
    };

    private int Ask(ModuleInstance reader, GuardCall guard, Span span)
    {
        var values = ReadAll(reader, guard.Arguments, span);
        var hash = Call(reader, "guard", guard.Name, guard.Salt, values, guard.TakesTime ? span : null);
        return Functions.Narrow(Kind.Truth, hash);
    }

    private int Read(ModuleInstance reader, Source written, Span span)
    {
        var (owner, source) = reader.Resolve(written);
        if (source is Value value)
        {
            return value.Number;
        }

        var name = $"{owner.Name}.{(source as PortSource)?.Port ?? source.Text}";
        if (source is PortSource { IsSensor: true } port && _sampledAt.GetValueOrDefault(name, -1) != Now)
        {
            _sampledAt[name] = Now;
            Visible[name] = Sample(owner, owner.Model.Sensors.Single(sensor => sensor.Name == port.Port), span);
            Row("sensor", name, source.Kind, Visible[name]);
        }

        return Visible[name];
    }

    private int Sample(ModuleInstance owner, SensorModel sensor, Span span)
    {
        if (!sensor.HasGetter)
        {
            return 0;
        }

        var hash = Call(owner, "get", sensor.Name, sensor.Salt, [], sensor.TakesTime ? span : null);
        var count = _getterCalls.GetValueOrDefault(owner);
        _getterCalls[owner] = count + 1;
        return Functions.Narrow(sensor.Kind, Functions.Mix(hash, count));
    }
}
