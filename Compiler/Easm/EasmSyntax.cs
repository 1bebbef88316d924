using Giotto.Compiler.Parsing;
using Giotto.Easm;

namespace Giotto.Compiler.Easm;

/// <summary>A declaration, a label or an instruction. A token here may stand for several, as in <c>-1</c> and <c>bus.frame</c>.</summary>
internal abstract record Item(Token Name);

internal sealed record MachineItem(Token Name) : Item(Name);

internal sealed record TypeItem(Token Name) : Item(Name);

internal sealed record ConstantItem(Token Name, Token Value) : Item(Name);

internal sealed record PortItem(Token Name, EMemory Memory, Token Type, Token? Initial, Token? Uses) : Item(Name);

internal sealed record FunctionItem(Token Name, EFunctionKind Kind, WcetItem? Wcet, IReadOnlyList<Token> Reads, IReadOnlyList<Token> Writes) : Item(Name);

internal sealed record WcetItem(Token Number, Token Unit);

internal sealed record LabelItem(Token Name) : Item(Name);

internal sealed record InstructionItem(Token Name, IReadOnlyList<(Token Word, bool IsLabel)> Operands) : Item(Name);
