using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Checking;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Lowering;

/// <summary>The growing instructions, drivers and guards of a module. Drivers and guards are numbered at their first use.</summary>
internal sealed class CodeBuilder
{
    private const int DriversPerTask = 3;

    private readonly Dictionary<int, int> _getDrivers = [];
    private readonly Dictionary<int, int> _setDrivers = [];

    public CodeBuilder(CheckedDeclarations declarations)
    {
        Declarations = declarations;
        foreach (var task in declarations.Tasks)
        {
            Add(new StartDriver(task.Function.Name, task.Arguments, task.Symbol.Id), task.Function);
            Add(new StopDriver(task.Symbol.Id));
            Add(new TerminateDriver(task.Symbol.Id));
        }
    }

    public CheckedDeclarations Declarations { get; }

    public List<Instruction> Code { get; } = [];

    public List<Driver> Drivers { get; } = [];

    public List<Guard> Guards { get; } = [];

    public Dictionary<int, TextSpan> DriverSpans { get; } = [];

    public List<TextSpan> GuardSpans { get; } = [];

    public static int TerminateDriver(int task) => (DriversPerTask * task) + 2;

    public int GetDriver(CheckedPort port) => _getDrivers.TryGetValue(port.Symbol.Id, out var id)
        ? id
        : _getDrivers[port.Symbol.Id] = Add(new GetDriver(port.Symbol.Id, port.Source!.Name), port.Source);

    public int SetDriver(CheckedPort port) => _setDrivers.TryGetValue(port.Symbol.Id, out var id)
        ? id
        : _setDrivers[port.Symbol.Id] = Add(new SetDriver(port.Symbol.Id, port.Setter!.Name), port.Setter);

    public int Add(Driver driver, FunctionUse? function = null)
    {
        if (function is not null)
        {
            DriverSpans.Add(Drivers.Count, function.Span);
        }

        Drivers.Add(driver);
        return Drivers.Count - 1;
    }

    public int AddDriverOf(CheckedActivity activity)
    {
        List<PortId> sources = [.. activity.Assignments.Select(assignment => assignment.Source.Id)];
        List<int> targets = [.. activity.Assignments.Select(assignment => assignment.Target.Id)];
        return Add(activity.Entry switch
        {
            Invocation => new ReleaseDriver(sources, targets),
            Update => new ActuatorDriver(sources[0], targets[0]),
            _ => new SwitchDriver(sources, targets),
        });
    }

    /// <summary>Adds a guard after its operands. <paramref name="slot"/> is that of <see cref="TaskWatch"/>.</summary>
    public int Add(CheckedGuard guard, int slot)
    {
        List<int> operands = [.. guard.Operands.Select(operand => Add(operand, slot))];
        Guards.Add(new Guard(guard.Function.Name, [.. guard.Arguments.Select(argument => argument.Id)])
        {
            Watch = guard.Watch is { } watch ? watch with { Slot = slot } : null,
            Operator = guard.Operator,
            Operands = operands,
        });
        GuardSpans.Add(guard.Function.Span);
        return Guards.Count - 1;
    }

    public void Call(int driver, string comment) => Code.Add(new Instruction(Opcode.Call, driver, Comment: comment));
}
