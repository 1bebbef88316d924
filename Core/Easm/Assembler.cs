using System.Globalization;
using Giotto.Diagnostics;
using Giotto.ECode;
using Giotto.Text;

namespace Giotto.Easm;

/// <summary>A name or a number as it was written, with its place. <paramref name="Offset"/> counts characters from the start of a file.</summary>
internal sealed record EWord(string Text, int Line, int Column = 1, int Offset = 0)
{
    /// <summary>Whether it is marked as a label, which tells it from a constant.</summary>
    public bool IsLabel { get; init; }

    public bool IsNumber => Text is [(>= '0' and <= '9') or '-', ..];
}

/// <summary>
/// Turns declarations and symbolic instructions into a machine. Text and the builder both come through here, so they mean the same.
/// A name may be used before it is declared.
/// </summary>
internal sealed class Assembler(string name, string fileName, Action<EWord, Problem> report)
{
    private const int MostSuggestions = 100;

    private readonly Dictionary<string, (EWord Word, int Id, Declared What)> _names = new() { ["clk"] = (new("clk", 0), EModule.Clock, Declared.Port) };
    private readonly Dictionary<string, (EWord Word, int Address)> _labels = [];
    private readonly Dictionary<int, int> _tests = [];
    private readonly HashSet<string> _scheduled = [];
    private readonly List<EPort> _ports = [EModule.ClockPort];
    private readonly List<EFunction> _functions = [];
    private readonly List<(int Id, IReadOnlyList<EWord> Reads, IReadOnlyList<EWord> Writes)> _signatures = [];
    private readonly List<(EOpcode Opcode, EWord Word, IReadOnlyList<EWord> Operands)> _code = [];
    private int _errors;

    private enum Declared
    {
        Port,
        Function,
        Constant,
    }

    /// <summary>Where each port and each function was declared, or else first used.</summary>
    public List<EWord> PortWords { get; } = [new("clk", 0)];

    public List<EWord> FunctionWords { get; } = [];

    /// <summary>Whether a text is one or more identifiers with dots between them.</summary>
    public static bool IsName(string text) => text.Split('.').All(part =>
        part is [not (>= '0' and <= '9'), ..] && part.All(c => c is (>= 'a' and <= 'z') or (>= 'A' and <= 'Z') or (>= '0' and <= '9') or '_'));

    public EWord WordAt(int address) => _code[address].Word;

    public void Constant(EWord word, EWord value) => Declare(word, Number(value, int.MinValue) ?? 1, Declared.Constant);

    public void Port(EWord word, EPort port)
    {
        var remedy = port.Initial is null ? null : port.Type?.Misfit(port.Initial);
        Report(word, port switch
        {
            { IsSignal: true } and ({ Initial: not null } or { Uses.Length: > 0 }) => EasmErrors.BadPort(word.Text, "is a signal, and has no value or method"),
            { Memory: EMemory.Internal, Uses.Length: > 0 } => EasmErrors.BadPort(word.Text, "is internal, and has no getter or setter"),
            { Memory: EMemory.Internal } when word.Text.Contains('.') => EasmErrors.BadPort(word.Text, "is internal, and cannot be shared. Drop the dot"),
            _ when word.Text.StartsWith($"{name}.", StringComparison.Ordinal) && word.Text.LastIndexOf('.') == name.Length =>
                EasmErrors.BadPort(word.Text, $"is this machine's own. Write '{word.Text[(name.Length + 1)..]}'"),
            _ => remedy is null ? null : CommonErrors.ConstantDoesNotFit(port.Initial!, port.Type!, remedy),
        });
        AddPort(word, port);
    }

    /// <returns>Its id.</returns>
    public int Function(EWord word, EFunctionKind kind, IReadOnlyList<EWord> reads, IReadOnlyList<EWord> writes, int wcet)
    {
        _signatures.Add((AddFunction(word, new EFunction(word.Text, kind, [], [], wcet)), reads, writes));
        return _functions.Count - 1;
    }

    public void Label(EWord word)
    {
        Report(word, _labels.TryGetValue(word.Text, out var first) ? CommonErrors.DuplicateName(word.Text, first.Word.Line, " Rename one label.") : null);
        _labels[word.Text] = (word, _code.Count);
    }

    public void Instruction(EOpcode opcode, EWord word, IReadOnlyList<EWord> operands)
    {
        _code.Add((opcode, word, operands));
        _scheduled.UnionWith(opcode.IsScheduled() && operands.Count > 1 ? [operands[1].Text] : []);
    }

    /// <returns>The machine, which is yet to be verified, or null after an error.</returns>
    public EModule? Finish()
    {
        // A signal that is not declared belongs to the memory in which a completion emits it.
        foreach (var (opcode, _, operands) in _code.Where(item => item.Opcode.IsScheduled() && item.Operands is [_, _, { IsNumber: false }]))
        {
            if (!_names.ContainsKey(operands[2].Text))
            {
                Port(operands[2], new EPort(operands[2].Text, opcode == EOpcode.Snd ? EMemory.Output : EMemory.Internal, null));
            }
        }

        foreach (var (id, reads, writes) in _signatures)
        {
            _functions[id] = _functions[id] with { Reads = PortList(reads, _functions[id].Kind == EFunctionKind.Copy), Writes = PortList(writes, false) };
            Report(FunctionWords[id], _errors == 0 ? InterfaceRules.CheckCopy(_functions[id], _ports) : null);
        }

        List<EInstruction> code = [.. _code.Select(item => Assemble(item.Opcode, item.Word, item.Operands))];
        foreach (var (word, _) in _labels.Values.Where(label => label.Address == code.Count))
        {
            Report(word, EasmErrors.NoInstructionThere($"the label '{word.Text}'"));
        }

        Report(new EWord("", 1), code.Count + _errors == 0 ? EasmErrors.NoInstructionThere("the start") : null);
        List<ELabel> labels = [.. _labels.Values.OrderBy(label => label.Address).Select(label => new ELabel(label.Word.Text, label.Address))];
        return _errors > 0 ? null : new EModule(name, fileName, _ports, _functions, labels, code);
    }

    private static string Form(EOpcode opcode) => opcode.Mnemonic() + string.Concat(opcode.Operands().Select(kind => kind switch
    {
        OperandKind.Signal => "(signal)",
        OperandKind.Emitted => ", with an optional (signal) after that",
        OperandKind.Function => opcode == EOpcode.Prd ? "(predicate)" : "(function)",
        OperandKind.Label => "(Label:)",
        _ => "(number)",
    }));

    private void Report(EWord word, Problem? problem)
    {
        if (problem is not null)
        {
            _errors++;
            report(word, problem);
        }
    }

    private int Fail(EWord word, Problem problem)
    {
        Report(word, problem);
        return EModule.None;
    }

    private void Declare(EWord word, int id, Declared what)
    {
        Report(word, !_names.TryGetValue(word.Text, out var first) ? null
            : first.Word.Line == 0 ? EasmErrors.BadName(word.Text, "It is the predefined clock.")
            : CommonErrors.DuplicateName(word.Text, first.Word.Line, " Rename one."));
        _names[word.Text] = first.Word is null ? (word, id, what) : first;
    }

    private int AddPort(EWord word, EPort port)
    {
        Declare(word, _ports.Count, Declared.Port);
        _ports.Add(port);
        PortWords.Add(word);
        return _ports.Count - 1;
    }

    private int AddFunction(EWord word, EFunction function)
    {
        if (function.Kind < EFunctionKind.Test)
        {
            Report(word, word.Text.Contains('.') ? EasmErrors.BadName(word.Text, "Only a port's name may have a dot.") : null);
            Declare(word, _functions.Count, Declared.Function);
        }

        _functions.Add(function);
        FunctionWords.Add(word);
        return _functions.Count - 1;
    }

    private List<int> PortList(IReadOnlyList<EWord> words, bool mayRepeat)
    {
        var seen = new HashSet<string>();
        foreach (var word in words.Where(word => !seen.Add(word.Text) && !mayRepeat))
        {
            Report(word, EasmErrors.BadPort(word.Text, "is in this list twice. Remove one"));
        }

        return [.. words.Select(word => Find(word, Declared.Port, "port"))];
    }

    private int Find(EWord word, Declared what, string noun) =>
        !_names.TryGetValue(word.Text, out var found) ? Unknown(word, noun, _names.Where(item => item.Value.What == what).Select(item => item.Key))
        : found.What != what ? Fail(word, CommonErrors.WrongKind(word.Text, Describe(found.Id, found.What), $"a {noun}", ""))
        : found.Id;

    private string Describe(int id, Declared what) =>
        what == Declared.Port ? _ports[id].Description : what == Declared.Constant ? "a constant" : _functions[id].IsPredicate ? "a predicate" : "a function";

    private int Unknown(EWord word, string noun, IEnumerable<string> candidates) => Fail(
        word, CommonErrors.UnknownName(noun, word.Text, "", Spelling.Suggest(word.Text, _errors < MostSuggestions ? candidates : [], "Declare it.")));

    private int? Number(EWord word, int least)
    {
        var isNumber = int.TryParse(word.Text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value);
        var errors = _errors;
        value = word.IsNumber ? value : Find(word, Declared.Constant, "constant");
        Report(word, errors == _errors && (word.IsNumber != isNumber || value < least) ? EasmErrors.NumberOutOfRange(word.Text, least) : null);
        return errors == _errors ? value : null;
    }

    private EInstruction Assemble(EOpcode opcode, EWord word, IReadOnlyList<EWord> operands)
    {
        var kinds = opcode.Operands();
        var fits = (operands.Count == kinds.Length || (opcode.IsScheduled() && operands.Count == 2))
            && operands.Zip(kinds, (operand, kind) => !operand.IsNumber || kind >= OperandKind.Label).All(fit => fit);
        Report(word, fits ? null : EasmErrors.WrongOperands(opcode.Mnemonic(), Form(opcode)));
        int Argument(int index) => fits && index < operands.Count ? Resolve(opcode, kinds[index], operands[index]) : EModule.None;
        var pushesLabel = opcode == EOpcode.Psh && operands is [{ IsLabel: true }];
        return new EInstruction(opcode, Argument(0), pushesLabel ? 1 : Argument(1), Argument(2), word.Line, word.Column);
    }

    private int Resolve(EOpcode opcode, OperandKind kind, EWord word) => kind switch
    {
        OperandKind.Signal or OperandKind.Emitted => Find(word, Declared.Port, "signal"),
        OperandKind.Function when opcode == EOpcode.Prd => Predicate(word),
        OperandKind.Function when opcode == EOpcode.Trm && !_scheduled.Contains(word.Text) => Unknown(word, "scheduled function", _scheduled),
        OperandKind.Function => _names.ContainsKey(word.Text)
            ? Find(word, Declared.Function, "function")
            : AddFunction(word, new EFunction(word.Text, EFunctionKind.Function, [], [])),
        OperandKind.Label when word.IsNumber =>
            Number(word, 0) is { } address && address < _code.Count ? address : Fail(word, EasmErrors.NoInstructionThere($"the address {word.Text}")),
        _ when kind == OperandKind.Label || (opcode == EOpcode.Psh && word.IsLabel) =>
            _labels.TryGetValue(word.Text, out var label) ? label.Address : Unknown(word, "label", _labels.Keys),
        _ => Number(word, kind == OperandKind.Natural ? 0 : int.MinValue) ?? 0,
    };

    private int Predicate(EWord word)
    {
        var isDeclared = _names.TryGetValue(word.Text, out var found);
        if (isDeclared && (found.What != Declared.Port || _ports[found.Id].Type?.Kind != ValueKind.Boolean))
        {
            return Find(word, Declared.Function, "predicate or a boolean port");
        }

        var port = isDeclared ? found.Id : AddPort(word, new EPort(word.Text, EMemory.Environment, new PortType(ValueKind.Boolean)) { Uses = word.Text });
        return _tests.TryGetValue(port, out var test)
            ? test
            : _tests[port] = AddFunction(word, new EFunction(word.Text, isDeclared ? EFunctionKind.Test : EFunctionKind.Sensor, [port], []));
    }
}
