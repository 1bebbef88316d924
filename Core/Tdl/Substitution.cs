using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>Puts the values of a template's fixed parameters into the places that use them.</summary>
internal sealed class Substitution
{
    private readonly Port[] _ports;
    private readonly TaskEntry[] _tasks;
    private readonly Mode[] _modes;
    private readonly ModeActivity[][] _activities;
    private readonly Argument[][] _arguments;

    /// <param name="template">The template as it was compiled.</param>
    /// <param name="valueOf">The value of the parameter with this id.</param>
    /// <param name="checks">For the rules on switches.</param>
    public Substitution(ECodeModule template, Func<int, ConstValue> valueOf, CheckBudget checks)
    {
        _ports = [.. template.Ports];
        _tasks = [.. template.Tasks];
        _modes = [.. template.Modes];
        _activities = [.. template.Modes.Select(mode => mode.Activities().ToArray())];
        _arguments = [.. template.Instances.Select(instance => instance.Arguments.ToArray())];
        foreach (var use in template.Uses)
        {
            var value = valueOf(use.Parameter);
            Problem ??= use.Quantity <= Quantity.Wcet ? QuantityRange.Of(use.Quantity).Check(value) : null;
            if (Problem is null)
            {
                Apply(use, value);
            }
        }

        Code = template with
        {
            Ports = _ports,
            Tasks = _tasks,
            Modes = [.. _modes.Select((mode, id) => mode.WithActivities(_activities[id]))],
            Instances = [.. template.Instances.Select((instance, id) => instance with { Arguments = _arguments[id] })],
        };
        var names = Array.ConvertAll(_modes, mode => mode.Name);
        var faults = Code.Modes.SelectMany(mode => new TimingRules(mode, _tasks, names, checks).Check());
        Problem ??= faults.FirstOrDefault()?.Problem;
    }

    public ECodeModule Code { get; }

    /// <summary>The first rule that the values break. <see cref="Code"/> is of no use then.</summary>
    public Problem? Problem { get; }

    private static ModeActivity With(ModeActivity activity, Quantity quantity, long value) => quantity switch
    {
        Quantity.Frequency => activity with { Frequency = (int)value },
        Quantity.Offset => activity with { Offset = value },
        _ => (Invocation)activity with { Let = value },
    };

    private void Apply(ParameterUse use, ConstValue value)
    {
        var owner = use.Owner;
        var number = (value as IntegerValue)?.Value ?? 0;
        switch (use.Quantity)
        {
            case Quantity.Period:
                _modes[owner] = _modes[owner] with { Period = number };
                break;
            case Quantity.Wcet:
                _tasks[owner] = _tasks[owner] with { Wcet = (int)number };
                break;
            case Quantity.InitialValue:
                _ports[owner] = _ports[owner] with { Initial = value };
                break;
            case Quantity.SafeValue:
                _ports[owner] = _ports[owner] with { Safe = value };
                break;
            case Quantity.Argument:
                _arguments[owner][use.Item] = _arguments[owner][use.Item] with { Value = value };
                break;
            default:
                _activities[owner][use.Item] = With(_activities[owner][use.Item], use.Quantity, number);
                break;
        }
    }
}
