using System.Globalization;

namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Chooses what one module reads, and declares the constants and fixed parameters that this needs.</summary>
internal sealed class SourceGenerator(Dice dice, ProgramModel program, ModuleModel module)
{
    public static Value Literal(Kind kind, int number) => new(
        kind,
        kind switch
        {
            Kind.Gear => $"{ProgramModel.Library}.Gear.{Functions.Format(kind, number)}",
            Kind.Real => (number / 4.0).ToString("0.0#", CultureInfo.InvariantCulture),
            _ => Functions.Format(kind, number),
        },
        number);

    /// <summary>A port if there is one, but now and then a value.</summary>
    public Source Readable(Kind kind)
    {
        var ports = Ports().Where(port => port.Kind == kind).ToList();
        var near = ports.FindAll(port => port is not PortSource { Owner: not null });
        return ports.Count == 0 || dice.Chance(Feature.Values, 15)
            ? Spell(kind, dice.Number(kind))
            : dice.Pick(near.Count > 0 && dice.Chance(40) ? near : ports);
    }

    /// <summary>Something known at build time: the first choice, or a new parameter that may be any.</summary>
    public Source Fixed(Kind kind, params IReadOnlyList<int> choices)
    {
        if (!dice.Chance(Feature.Parameters, module.IsTemplate ? 20 : 5))
        {
            return Spell(kind, choices[0]);
        }

        var parameter = AddParameter(kind, ParameterUse.Fixed, choices);
        return new ParameterSource(kind, parameter.Name);
    }

    public Source AnyFixed(Kind kind) => Fixed(kind, dice.Number(kind), dice.Number(kind));

    public Source Time(params IReadOnlyList<int> choices) => Fixed(Kind.Whole, choices) switch
    {
        Value value when char.IsAsciiDigit(value.Text[0]) => value with { Text = $"{value.Text}us" },
        var other => other,
    };

    public ParameterModel AddParameter(Kind kind, ParameterUse use, params IReadOnlyList<int> choices)
    {
        var standard = !module.IsTemplate || dice.Chance(50) ? Literal(kind, choices[0]) : null;
        module.Parameters.Add(new ParameterModel($"k{module.Parameters.Count}", kind, use, choices, standard));
        return module.Parameters[^1];
    }

    /// <summary>The values that something known at build time can have.</summary>
    public IReadOnlyList<int> Choices(Source source) => source is Value value
        ? [value.Number]
        : module.Parameters.Single(parameter => parameter.Name == source.Text).Choices;

    public Condition Guard() => dice.Has(Feature.Expressions) ? Expression(dice.Between(0, 3)) : Call();

    private Condition Expression(int depth) => dice.Between(0, depth == 0 ? 3 : 11) switch
    {
        0 => Call(),
        1 => dice.Has(Feature.Types) ? new Operand(Readable(Kind.Truth)) : Call(),
        2 or 3 => Comparison(dice.AnyKind()),
        4 or 5 => new Negation(Expression(depth - 1)),
        6 => new Brackets(Expression(depth - 1)),
        7 => new Operation(Expression(depth - 1), dice.Pick("==", "!="), Expression(depth - 1)),
        _ => new Operation(Expression(depth - 1), dice.Pick("&&", "||"), Expression(depth - 1)),
    };

    private Operation Comparison(Kind kind) => new(
        new Operand(Readable(kind)),
        kind is Kind.Truth or Kind.Gear ? dice.Pick("==", "!=") : dice.Pick("==", "!=", "<", "<=", ">", ">="),
        new Operand(dice.Chance(40) ? Spell(kind, dice.Number(kind)) : Readable(kind)));

    private GuardCall Call() =>
        new(dice.Salt(), dice.Some(1, 2, _ => Readable(dice.AnyKind())), dice.Chance(Feature.TaskTime, 40));

    private Value Spell(Kind kind, int number)
    {
        var literal = Literal(kind, number);
        if (!dice.Chance(Feature.Values, 30))
        {
            return literal;
        }

        if (kind == Kind.Gear)
        {
            return literal with { Text = $"Gear.{Functions.Format(kind, number)}" };
        }

        var isImported = dice.Chance(30);
        var constants = isImported ? program.Constants : module.Constants;
        constants.Add(new Constant($"c{constants.Count}", literal));
        return literal with { Text = (isImported ? $"{ProgramModel.Library}." : "") + constants[^1].Name };
    }

    private IEnumerable<Source> Ports() =>
    [
        .. module.Parameters.Select(parameter => new ParameterSource(parameter.Kind, parameter.Name)),
        .. module.Inputs.Select(input => new InputSource(input.Kind, input.Name)),
        .. PortsOf(module, null),
        .. module.Instances.SelectMany(instance => PortsOf(instance.Template, instance.Name)),
        .. program.Modules.Where(other => other != module && !other.IsTemplate)
            .SelectMany(other => PortsOf(other, other.Name)),
    ];

    private IEnumerable<PortSource> PortsOf(ModuleModel owner, string? name) =>
    [
        .. owner.Sensors.Where(_ => name is null || dice.Has(Feature.SharedSensors))
            .Select(sensor => new PortSource(sensor.Kind, name, sensor.Name)),
        .. from task in owner.Tasks
           from output in task.Outputs
           select new PortSource(output.Kind, name, $"{task.Name}.{output.Name}"),
    ];
}
