using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using Giotto.Diagnostics;
using Giotto.Easm;
using Giotto.ECode;

namespace Giotto.Compiler.Easm;

/// <summary>A machine without errors, with the places of its name, and of each port and function.</summary>
internal sealed record CompiledMachine(
    SourceFile File, TextSpan NameSpan, EModule Code, IReadOnlyList<TextSpan> PortSpans, IReadOnlyList<TextSpan> FunctionSpans);

internal sealed record EasmCompilation(CompiledMachine? Machine, IReadOnlyList<Diagnostic> Diagnostics);

/// <summary>Hands the items of an <c>.easm</c> file to the assembler.</summary>
internal sealed class EasmCompiler(DiagnosticBag diagnostics, IReadOnlyList<Item> items)
{
    private static readonly Dictionary<string, EOpcode> Mnemonics = Opcodes.All.ToDictionary(opcode => opcode.Mnemonic());

    private readonly Dictionary<string, PortType> _types = PortType.Basic.ToDictionary(type => type.ToString());

    /// <param name="file">The source.</param>
    /// <param name="verifies">False for the generator, which has no use for it.</param>
    public static EasmCompilation Compile(SourceFile file, bool verifies = true)
    {
        var parsed = EasmGrammar.Language.Parse(file);
        var diagnostics = new DiagnosticBag(file, parsed.Diagnostics);
        var machine = parsed.Root is null ? null : new EasmCompiler(diagnostics, parsed.Root).Assemble(parsed.SkippedNames, verifies);
        return new(diagnostics.HasErrors ? null : machine, [.. diagnostics.InOrder]);
    }

    private static TextSpan SpanOf(EWord word) => new(word.Offset, word.Offset + word.Text.Length);

    private EWord Word(Token token) => Word((token, false));

    private EWord Word((Token Token, bool IsLabel) word)
    {
        var place = diagnostics.File.Locate(word.Token.Span.Start);
        return new EWord(word.Token.Text, place.Line, place.Column, word.Token.Span.Start) { IsLabel = word.IsLabel };
    }

    private CompiledMachine? Assemble(ISet<string> skipped, bool verifies)
    {
        var (name, isBroken) = (Name(), diagnostics.HasErrors);
        void Report(EWord word, Problem problem)
        {
            // What a syntax error swallowed may have declared a name, or been the last instruction.
            if (!skipped.Contains(word.Text.Split('.')[^1]) && !(isBroken && problem.Number == EasmErrors.NoInstructionThere("").Number))
            {
                diagnostics.Report(SpanOf(word), problem);
            }
        }

        var assembler = new Assembler(name.Text, diagnostics.File.Name, Report);
        foreach (var type in items.OfType<TypeItem>().Select(item => item.Name).Where(type => !_types.ContainsKey(type.Text)))
        {
            _types[type.Text] = new PortType(ValueKind.Opaque, "", type.Text);
        }

        items.ToList().ForEach(item => Add(assembler, item));
        if (assembler.Finish() is not { } code || diagnostics.HasErrors)
        {
            return null;
        }

        foreach (var (address, problem) in verifies ? new Verifier(code).Problems : [])
        {
            diagnostics.Report(SpanOf(assembler.WordAt(address)), problem);
        }

        return new CompiledMachine(diagnostics.File, name.Span, code, assembler.PortWords.ConvertAll(SpanOf), assembler.FunctionWords.ConvertAll(SpanOf));
    }

    private Token Name()
    {
        var given = items.OfType<MachineItem>().Select(item => item.Name).ToList();
        var name = given.FirstOrDefault() ?? new Token(TokenKind.Name, diagnostics.File.Name[..Math.Max(0, diagnostics.File.Name.LastIndexOf('.'))], default);
        if (given.Count > 1)
        {
            diagnostics.Report(given[1].Span, CommonErrors.DuplicateName("machine", Word(name).Line, " A file holds one machine."));
        }
        else if (!Assembler.IsName(name.Text))
        {
            diagnostics.Report(name.Span, EasmErrors.BadName(name.Text, "Rename the file, or begin it with a line such as 'machine Client'."));
        }

        return name;
    }

    private void Add(Assembler assembler, Item item)
    {
        var word = Word(item.Name);
        switch (item)
        {
            case LabelItem:
                assembler.Label(word);
                break;
            case ConstantItem constant:
                assembler.Constant(word, Word(constant.Value));
                break;
            case PortItem port:
                var type = TypeOf(port.Type);
                var initial = type is null && port.Type.Text != "signal" ? null : ValueOf(port.Initial);
                assembler.Port(word, new EPort(word.Text, port.Memory, type) { Initial = initial, Uses = port.Uses?.Text ?? "" });
                break;
            case FunctionItem function:
                var wcet = function.Wcet is var (number, unit) ? TimeLiteral.Evaluate(number.Text, unit, number.Span, diagnostics) : null;
                assembler.Function(word, function.Kind, [.. function.Reads.Select(Word)], [.. function.Writes.Select(Word)], wcet ?? EModule.None);
                break;
            case InstructionItem { Name.Text: "tmp" } jump:
                assembler.Instruction(EOpcode.Emp, word, [word with { Text = "clk" }, .. jump.Operands.Select(Word)]);
                break;
            case InstructionItem instruction when Mnemonics.TryGetValue(word.Text, out var opcode):
                assembler.Instruction(opcode, word, [.. instruction.Operands.Select(Word)]);
                break;
            case InstructionItem:
                var remedy = diagnostics.Suggest(word.Text, Mnemonics.Keys, "A label ends in a colon.");
                diagnostics.Report(item.Name.Span, CommonErrors.UnknownName("instruction", word.Text, "", remedy));
                assembler.Instruction(EOpcode.Nop, word, []);
                break;
            default:
                break;
        }
    }

    private PortType? TypeOf(Token name)
    {
        if (!_types.TryGetValue(name.Text, out var type) && name.Text != "signal")
        {
            var remedy = diagnostics.Suggest(name.Text, _types.Keys.Append("signal"), $"For a C# struct, add the line 'type {name.Text}'.");
            diagnostics.Report(name.Span, CommonErrors.UnknownName("type", name.Text, "", name.Text == "bool" ? " Did you mean 'boolean'?" : remedy));
        }

        return type;
    }

    private ConstValue? ValueOf(Token? token) => token?.Kind switch
    {
        null => null,
        TokenKind.String => new StringValue(token.Text[1..^1]),
        TokenKind.Name => new BooleanValue(token.Text == "true"),
        _ => NumberLiteral.Evaluate(token.Text, token.Span, diagnostics),
    };
}
