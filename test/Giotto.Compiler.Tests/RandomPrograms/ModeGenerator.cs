namespace Giotto.Compiler.Tests.RandomPrograms;

/// <summary>Gives a module modes that are legal for every choice of its fixed parameters.</summary>
internal sealed class ModeGenerator(Dice dice, ModuleModel module, SourceGenerator sources)
{
    /// <summary>That of a task with a LET. All of a module's tasks then fit into the shortest LET.</summary>
    public const int LongestWcet = 2;

    private const int ShortestLet = 4 * LongestWcet;
    private const int LongPeriod = 24_000;

    // Most times lie on this grid, so that things often happen in the same instant.
    private const int Grid = 50;

    public void AddModes()
    {
        module.Modes.AddRange(dice.Some(1, 3, index => Mode($"m{index}")));
        module.StartMode = dice.Between(0, module.Modes.Count - 1);
        foreach (var mode in module.Modes)
        {
            var targets = module.Modes.FindAll(other => other != mode);
            var switches = dice.Some(dice.Chance(60) ? 1 : 0, 3, _ =>
                targets.Count > 0 ? Switch(mode, dice.Pick(targets)) : null);
            mode.Switches.AddRange(switches.OfType<Activity>());
        }
    }

    private ModeModel Mode(string name)
    {
        var isLong = dice.Chance(Feature.LongModes, 4);
        var mode = new ModeModel(name, isLong ? sources.Time(LongPeriod) : sources.Time(Period(), Period()));
        foreach (var (index, task) in dice.Subset(module.Tasks).Index())
        {
            // A prime frequency keeps the mode from repeating within its period.
            var frequency = isLong && index == 0 ? sources.Fixed(Kind.Whole, 1031, 1033) : Frequency();
            mode.Invocations.Add(Invocation(mode, task, frequency));
        }

        foreach (var actuator in dice.Subset(module.Actuators))
        {
            mode.Updates.Add(Shifted(mode, actuator.Name, Frequency()) with
            {
                Guard = Guard(30),
                Assignments = [new Assignment(actuator.Name, sources.Readable(actuator.Kind))],
            });
        }

        return mode;
    }

    private Activity Invocation(ModeModel mode, TaskModel task, Source frequency)
    {
        var isBackground = task.Role == TaskRole.Background || (task.Role == TaskRole.Either && dice.Chance(50));
        var slot = ShortestSlot(mode, frequency);
        var hasLet = !isBackground && dice.Chance(Feature.Windows, 60);
        var isByName = dice.Chance(50);
        var inputs = isByName ? dice.Shuffle(task.Inputs) : task.Inputs;
        return Shifted(mode, task.Name, frequency) with
        {
            Let = hasLet ? sources.Time(Time(ShortestLet, slot), Time(ShortestLet, slot)) : null,
            IsBackground = isBackground,
            Guard = Guard(25),
            Assignments = [.. inputs.Select(input => new Assignment(input.Name, sources.Readable(input.Kind)))],
            IsByName = isByName,
        };
    }

    private Activity? Switch(ModeModel mode, ModeModel target)
    {
        var isLong = sources.Choices(mode.Period)[0] == LongPeriod;
        var change = dice.Chance(Feature.Aborts, 50)
            ? Shifted(mode, target.Name, isLong ? Whole(dice.Between(1, 2)) : Frequency()) with { Aborts = true }
            : Enumerable.Range(0, 20).Select(_ => PlainSwitch(mode, target)).FirstOrDefault(item => Fits(mode, item));
        return change is null ? null : change with { Guard = Guard(90), Assignments = Assignments(target) };
    }

    // It has only literals, since a parameter of a discarded attempt would not be fixed by any use.
    private Activity PlainSwitch(ModeModel mode, ModeModel target)
    {
        var change = new Activity(target.Name, Whole(FrequencyNumber()));
        if (!dice.Chance(Feature.Windows, 70))
        {
            return change;
        }

        var slot = ShortestSlot(mode, change.Frequency);
        var edges = mode.Invocations.Select(item => Beat.Of(mode, item, source => sources.Choices(source)[0]))
            .SelectMany(beat => new[] { beat.Start(0), beat.End(0) });
        return change with { Offset = Whole((int)(dice.Pick([Time(0, slot - 1), .. edges]) % slot)) };
    }

    private bool Fits(ModeModel mode, Activity change) =>
        mode.Invocations.Where(invocation => !invocation.IsBackground).All(invocation => !(
            from period in sources.Choices(mode.Period)
            from frequency in sources.Choices(invocation.Frequency)
            from offset in sources.Choices(invocation.Offset ?? Whole(0))
            from length in sources.Choices(invocation.Let ?? Whole(0))
            let windows = new Beat(period, frequency, offset, length > 0 ? length : null)
            let switches = Beat.Of(mode, change, source => sources.Choices(source)[0]) with { Period = period }
            select switches.Cuts(windows)).Contains(true));

    private List<Assignment> Assignments(ModeModel target)
    {
        var isFree = dice.Has(Feature.SwitchAssignments);
        var ofTasks =
            from task in module.Tasks
            where isFree || target.Invocations.Exists(invocation => invocation.Subject == task.Name)
            from port in isFree ? task.Written : task.Outputs
            select port with { Name = $"{task.Name}.{port.Name}" };
        var actuators = module.Actuators.Where(_ => isFree).Select(item => new PortModel(item.Name, item.Kind));
        return dice.Shuffle([.. dice.Subset(ofTasks, 25), .. dice.Subset(actuators, 50)])
            .ConvertAll(port => new Assignment(port.Name, sources.Readable(port.Kind)));
    }

    private Activity Shifted(ModeModel mode, string subject, Source frequency)
    {
        var latest = ShortestSlot(mode, frequency) - 1;
        var offset = dice.Chance(Feature.Windows, 40) ? sources.Time(Time(0, latest), Time(0, latest)) : null;
        return new Activity(subject, frequency) { Offset = offset };
    }

    private Condition? Guard(int percent) => dice.Chance(percent) ? sources.Guard() : null;

    private int ShortestSlot(ModeModel mode, Source frequency) =>
        sources.Choices(mode.Period).Min() / sources.Choices(frequency).Max();

    private int Time(int least, int most) => dice.Between(0, 9) switch
    {
        0 => least,
        1 => most,
        2 => dice.Between(least, most),
        _ => Math.Max(least, dice.Between(least, most) / Grid * Grid),
    };

    private int Period() =>
        dice.Chance(Feature.UnevenSlots, 20) ? dice.Between(600, 3000) : dice.Pick(600, 1200, 1800, 3000);

    private Source Frequency() => sources.Fixed(Kind.Whole, FrequencyNumber(), FrequencyNumber());

    private int FrequencyNumber() =>
        dice.Chance(Feature.UnevenSlots, 25) ? dice.Pick(7, 9, 11, 14) : dice.Pick(1, 1, 2, 2, 3, 4, 6);

    private static Value Whole(int number) => SourceGenerator.Literal(Kind.Whole, number);
}
