using System.Globalization;
using Giotto.CompilerServices;
using Giotto.Diagnostics;
using Giotto.Easm;
using Giotto.ECode;

namespace Giotto;

/// <summary>The three memories of an E machine.</summary>
public enum PortMemory
{
    /// <summary>What the outside sets, and the machine only reads.</summary>
    Environment,

    /// <summary>What only the machine sees.</summary>
    Internal,

    /// <summary>What the machine sets, and the outside and other machines read.</summary>
    Output,
}

/// <summary>
/// Creates the program that an <c>.easm</c> file would, with one call for each declaration, label and instruction.
/// A name may be
/// used before it is declared. Where an error or a fault would give a line, it gives the number of the call, from 1.
/// </summary>
public sealed class ECodeBuilder
{
    private readonly string _name;
    private readonly List<Action<Assembler>> _items = [];
    private readonly List<Action<EasmLinker, EModule>> _bindings = [];

    /// <summary>Begins a machine of this name.</summary>
    public ECodeBuilder(string name) => _name = Checked(name);

    /// <summary>Declares a signal.</summary>
    public ECodeBuilder Signal(PortMemory memory, string name) => Declare(new EPort(name, (EMemory)memory, null));

    /// <summary>Declares an environment port, of a type that TDL has a name for.</summary>
    public ECodeBuilder Environment<T>(string name, T initial, Func<T>? getter = null) =>
        Declare(EMemory.Environment, name, initial, getter is null ? null : (link, id) => link.Getter(id, getter));

    /// <summary>Declares an internal port.</summary>
    public ECodeBuilder Internal<T>(string name, T initial) => Declare(EMemory.Internal, name, initial, null);

    /// <summary>Declares an output port.</summary>
    public ECodeBuilder Output<T>(string name, T initial, Action<T>? setter = null) =>
        Declare(EMemory.Output, name, initial, setter is null ? null : (link, id) => link.Setter(id, setter));

    /// <summary>Declares a function. Its body gets copies of the ports that it reads and writes.</summary>
    public ECodeBuilder Function(
        string name,
        IEnumerable<string> reads,
        IEnumerable<string> writes,
        Action<NamedPorts> body,
        TimeSpan? wcet = null)
    {
        ArgumentNullException.ThrowIfNull(body);
        var microseconds = wcet is { } known ? (int)Math.Clamp(known.TotalMicroseconds, 0, int.MaxValue) : EModule.None;
        return Declare(name, EFunctionKind.Function, reads, writes, microseconds, ports =>
        {
            body(ports);
            return false;
        });
    }

    /// <summary>Declares a predicate.</summary>
    public ECodeBuilder Predicate(string name, IEnumerable<string> reads, Func<NamedPorts, bool> body) =>
        Declare(
            name,
            EFunctionKind.Predicate,
            reads,
            [],
            EModule.None,
            body ?? throw new ArgumentNullException(nameof(body)));

    /// <summary>Names the next instruction.</summary>
    public ECodeBuilder Label(string name) => Item(Word(name), (assembler, word) => assembler.Label(word));

    /// <summary>Does nothing.</summary>
    public ECodeBuilder Nop() => Emit(EOpcode.Nop);

    /// <summary>
    /// Runs the code at a label after as many occurrences of a signal as the top of the stack says. With 0, calls it.
    /// </summary>
    public ECodeBuilder Emp(string signal, string label) => Emit(EOpcode.Emp, Word(signal), Word(label));

    /// <summary>Removes the triggers that the same <see cref="Emp"/> would insert now.</summary>
    public ECodeBuilder Des(string signal, string label) => Emit(EOpcode.Des, Word(signal), Word(label));

    /// <summary>Calls a function on internal ports, in no time.</summary>
    public ECodeBuilder Com(string function) => Emit(EOpcode.Com, Word(function));

    /// <summary>Calls a function from environment and output ports to internal ones, in no time.</summary>
    public ECodeBuilder Red(string function) => Emit(EOpcode.Red, Word(function));

    /// <summary>Calls a function from internal ports to output ones, in no time.</summary>
    public ECodeBuilder Wrt(string function) => Emit(EOpcode.Wrt, Word(function));

    /// <summary>Pushes 1 if a predicate or a boolean port holds, and else 0.</summary>
    public ECodeBuilder Prd(string predicate) => Emit(EOpcode.Prd, Word(predicate));

    /// <summary>Pops a value, and jumps if it is 0.</summary>
    public ECodeBuilder Cmp(string label) => Emit(EOpcode.Cmp, Word(label));

    /// <summary>Jumps.</summary>
    public ECodeBuilder Jmp(string label) => Emit(EOpcode.Jmp, Word(label));

    /// <summary>Jumps to the label that <see cref="Set"/> last gave this index.</summary>
    public ECodeBuilder Imp(int index) => Emit(EOpcode.Imp, Word(index));

    /// <summary>Gives an index its label for <see cref="Imp"/>.</summary>
    public ECodeBuilder Set(int index, string label) => Emit(EOpcode.Set, Word(index), Word(label));

    /// <summary>Pops an address and jumps to it, or with an empty stack ends the trigger.</summary>
    public ECodeBuilder Ret() => Emit(EOpcode.Ret);

    /// <summary>
    /// As <see cref="Com"/>, but completes within as many occurrences of a signal as the top
    /// of the stack says, and may then emit another.
    /// </summary>
    public ECodeBuilder Cal(string signal, string function, string? emits = null) =>
        Schedule(EOpcode.Cal, signal, function, emits);

    /// <summary>As <see cref="Red"/>, but scheduled as by <see cref="Cal"/>.</summary>
    public ECodeBuilder Pol(string signal, string function, string? emits = null) =>
        Schedule(EOpcode.Pol, signal, function, emits);

    /// <summary>As <see cref="Wrt"/>, but scheduled as by <see cref="Cal"/>.</summary>
    public ECodeBuilder Snd(string signal, string function, string? emits = null) =>
        Schedule(EOpcode.Snd, signal, function, emits);

    /// <summary>
    /// Terminates the scheduled calls of a function that would complete within as many
    /// occurrences as the top of the stack says.
    /// </summary>
    public ECodeBuilder Trm(string signal, string function) => Emit(EOpcode.Trm, Word(signal), Word(function));

    /// <summary>Pushes a number from 0 up.</summary>
    public ECodeBuilder Psh(int value) => Emit(EOpcode.Psh, Word(value));

    /// <summary>Pushes the address of a label.</summary>
    public ECodeBuilder Psh(string label) => Emit(EOpcode.Psh, Word(label) with { IsLabel = true });

    /// <summary>Drops the top of the stack.</summary>
    public ECodeBuilder Pop() => Emit(EOpcode.Pop);

    /// <summary>Adds to the top of the stack, which does not fall below 0.</summary>
    public ECodeBuilder Add(int value) => Emit(EOpcode.Add, Word(value));

    /// <summary>Pushes 1 if the top of the stack differs from a value, and else 0.</summary>
    public ECodeBuilder Neq(int value) => Emit(EOpcode.Neq, Word(value));

    /// <summary>Assembles and verifies the program. Any number of runs can use the result.</summary>
    /// <exception cref="GiottoException">The first error, with the code that the compiler would give it.</exception>
    public ModuleDefinition Build()
    {
        void Refuse(EWord word, Problem problem) =>
            throw new GiottoException(problem.Number, problem.Message) { Place = $"{_name}({word.Line})" };
        var assembler = new Assembler(_name, _name, Refuse);
        _items.ForEach(item => item(assembler));
        var (code, bindings) = (assembler.Finish()!, _bindings.ToList());
        foreach (var (address, problem) in new Verifier(code).Problems.Where(item => item.Problem.IsError))
        {
            Refuse(assembler.WordAt(address), problem);
        }

        return new InterpretedMachine(code, link => bindings.ForEach(bind => bind(link, code)));
    }

    private static string Checked(string name) => Assembler.IsName(name ?? "")
        ? name!
        : throw new ArgumentException(EasmErrors.BadName(name ?? "", "Use letters, digits and '_'.").Message, nameof(name));

    private EWord Word(string name) => new(Checked(name), _items.Count + 1);

    private EWord Word(int value) => new(value.ToString(CultureInfo.InvariantCulture), _items.Count + 1);

    private ECodeBuilder Item(EWord word, Action<Assembler, EWord> add)
    {
        _items.Add(assembler => add(assembler, word));
        return this;
    }

    private ECodeBuilder Emit(EOpcode opcode, params EWord[] operands) =>
        Item(Word(opcode.Mnemonic()), (assembler, word) => assembler.Instruction(opcode, word, operands));

    private ECodeBuilder Schedule(EOpcode opcode, string signal, string function, string? emits) =>
        emits is null
            ? Emit(opcode, Word(signal), Word(function))
            : Emit(opcode, Word(signal), Word(function), Word(emits));

    private ECodeBuilder Declare(EPort port) => Enum.IsDefined(port.Memory)
        ? Item(Word(port.Name), (assembler, word) => assembler.Port(word, port))
        : throw new ArgumentException("There is no such memory.");

    private ECodeBuilder Declare<T>(EMemory memory, string name, T initial, Action<EasmLinker, int>? bind)
    {
        var (kind, value) = (object?)initial switch
        {
            byte number => (ValueKind.Byte, new IntegerValue(number)),
            short number => (ValueKind.Short, new IntegerValue(number)),
            int number => (ValueKind.Int, new IntegerValue(number)),
            long number => (ValueKind.Long, new IntegerValue(number)),
            float number => (ValueKind.Float, new RealValue(number)),
            double number => (ValueKind.Double, new RealValue(number)),
            bool truth => (ValueKind.Boolean, new BooleanValue(truth)),
            char character => (ValueKind.Char, new StringValue($"{character}")),
            string text => (ValueKind.String, (ConstValue)new StringValue(text)),
            _ => throw new ArgumentException("A port holds a byte, short, int, long, float, double, bool, char or string, and never null.", nameof(initial)),
        };
        Declare(new EPort(name, memory, new PortType(kind)) { Initial = value, Uses = bind is null ? "" : name });
        _bindings.Add((link, code) => bind?.Invoke(link, code.Ports.Index().First(port => port.Item.Name == name).Index));
        return this;
    }

    private ECodeBuilder Declare(
        string name,
        EFunctionKind kind,
        IEnumerable<string> reads,
        IEnumerable<string> writes,
        int wcet,
        Func<NamedPorts, bool> body)
    {
        var (read, written, id) = (reads.Select(Word).ToList(), writes.Select(Word).ToList(), 0);
        _bindings.Add((link, code) =>
        {
            var function = code.Functions[id];
            string[] names = [.. function.Parameters.Select(port => code.Ports[port].Name)];
            link.Predicate(
                id,
                arguments => body(arguments.Named ??= new CallPorts(arguments, names, names.Length - function.Writes.Count)));
        });
        return Item(Word(name), (assembler, word) => id = assembler.Function(word, kind, read, written, wcet));
    }
}
