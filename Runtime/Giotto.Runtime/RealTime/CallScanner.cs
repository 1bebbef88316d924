using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;

namespace Giotto.RealTime;

/// <summary>Finds the methods that a method's IL names.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = Warmup.Harmless)]
internal sealed class CallScanner
{
    private const int TwoBytePrefix = 0xFE;

    // By an opcode's last byte, those of two bytes in the upper half.
    private readonly OperandType[] _operands = new OperandType[512];

    public CallScanner()
    {
        foreach (var field in typeof(OpCodes).GetFields())
        {
            var code = (OpCode)field.GetValue(null)!;
            _operands[((code.Size - 1) << 8) | (code.Value & 0xFF)] = code.OperandType;
        }
    }

    public void Scan(MethodBase method, byte[] code, Action<MethodBase> found)
    {
        var typeArguments = method.DeclaringType!.GenericTypeArguments;
        var methodArguments = method.IsGenericMethod ? method.GetGenericArguments() : null;
        for (var at = 0; at < code.Length;)
        {
            var operand = _operands[code[at++] == TwoBytePrefix ? 256 + code[at++] : code[at - 1]];
            if (operand == OperandType.InlineMethod)
            {
                found(method.Module.ResolveMethod(BitConverter.ToInt32(code, at), typeArguments, methodArguments)!);
            }

            at += operand switch
            {
                OperandType.InlineNone => 0,
                OperandType.ShortInlineBrTarget or OperandType.ShortInlineI or OperandType.ShortInlineVar => 1,
                OperandType.InlineVar => 2,
                OperandType.InlineI8 or OperandType.InlineR => 8,
                OperandType.InlineSwitch => 4 + (4 * BitConverter.ToInt32(code, at)),
                _ => 4,
            };
        }
    }
}
