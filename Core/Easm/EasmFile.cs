using Giotto.ECode;

namespace Giotto.Easm;

/// <summary>The <c>.ecode</c> file of an E machine program, which docs/reference/ecode.md describes.</summary>
internal static class EasmFile
{
    public const string Tag = "ECE1";

    public static byte[] Write(EModule module)
    {
        var file = new ByteWriter().Characters(Tag).Text(module.Name).Text(module.FileName);
        file.List(module.Ports, port =>
        {
            file.Text(port.Name).Byte((byte)port.Memory).Text(port.Uses).Flag(port.Type is not null).Flag(port.Initial is not null);
            _ = port.Type is null ? file : file.Type(port.Type);
            return port.Initial is null ? file : file.Value(port.Initial);
        });
        file.List(module.Functions, item => file.Text(item.Name).Byte((byte)item.Kind).List(item.Reads, file.Int).List(item.Writes, file.Int).Int(item.Wcet));
        file.List(module.Labels, label => file.Text(label.Name).Int(label.Address));
        file.List(module.Code, item => file.Byte((byte)item.Opcode).Int(item.Arg1).Int(item.Arg2).Int(item.Arg3).Int(item.Line).Int(item.Column));
        return file.Seal();
    }

    /// <summary>What ties glue to E code, and nodes to each other. It leaves out the file's name and the places in it.</summary>
    public static int KeyOf(EModule module) =>
        Fnv.Checksum(
            Write(module with { FileName = "", Code = [.. module.Code.Select(item => item with { Line = 0, Column = 0 })] }));

    /// <summary>Reads a machine in which every id and address exists. The <see cref="Verifier"/> checks the rest.</summary>
    /// <exception cref="InvalidDataException">The message completes "The file cannot be read: …".</exception>
    public static EModule Read(byte[] bytes)
    {
        var file = ByteReader.Unseal(bytes, Tag, "an E machine program");
        var module = new EModule(
            file.Text(),
            file.Text(),
            file.List(() => ReadPort(file)),
            file.List(() => new EFunction(
                file.Text(), (EFunctionKind)file.Tag((byte)EFunctionKind.Sensor, "a kind of function"), file.List(file.Int), file.List(file.Int), file.Int())),
            file.List(() => new ELabel(file.Text(), file.Int())),
            file.List(() => new EInstruction((EOpcode)file.Tag((byte)EOpcode.Neq, "an opcode"), file.Int(), file.Int(), file.Int(), file.Int(), file.Int())));
        return !file.AtEnd ? throw file.Damaged("bytes follow the code")
            : IsWhole(module) ? module : throw new InvalidDataException("it is damaged: it refers to something that it does not hold");
    }

    private static EPort ReadPort(ByteReader file)
    {
        var (name, memory, uses) = (file.Text(), (EMemory)file.Tag((byte)EMemory.Output, "a memory"), file.Text());
        var (hasType, hasValue) = (file.Flag(), file.Flag());
        return new EPort(name, memory, hasType ? file.Type() : null) { Uses = uses, Initial = hasValue ? file.Value() : null };
    }

    private static bool IsWhole(EModule module)
    {
        static bool Within(int id, int count) => id >= 0 && id < count;
        bool IsSound(EFunction function) => function.Reads.Concat(function.Writes).All(port => Within(port, module.Ports.Count))
            && InterfaceRules.CheckCopy(function, module.Ports) is null
            && (function.Kind < EFunctionKind.Test || (function.Reads is [var only] && module.Ports[only].Type?.Kind == ValueKind.Boolean));
        bool Exists(OperandKind kind, int value) => kind switch
        {
            OperandKind.Signal or OperandKind.Emitted => Within(value, module.Ports.Count) || (kind == OperandKind.Emitted && value == EModule.None),
            OperandKind.Function => Within(value, module.Functions.Count),
            OperandKind.Label => Within(value, module.Code.Count),
            _ => kind == OperandKind.Integer || value >= 0,
        };

        return module.Code.Count > 0 && module.Ports.Count > 0 && module.Ports[EModule.Clock] == EModule.ClockPort
            && module.Ports.All(port => port.Initial is null || port.Type is { } type && type.Misfit(port.Initial) is null)
            && module.Functions.All(IsSound)
            && module.Labels.All(label => Within(label.Address, module.Code.Count))
            && module.Code.All(item => item.Opcode.Operands().Select((kind, index) => Exists(kind, item[index])).All(exists => exists));
    }
}
