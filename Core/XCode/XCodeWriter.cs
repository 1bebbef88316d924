using Giotto.ECode;

namespace Giotto.XCode;

internal static class XCodeWriter
{
    public const string Tag = "ECX1";

    /// <summary>The file: the program, its bounds, and a checksum of both.</summary>
    public static byte[] Write(XModule module)
    {
        var file = Program(module);
        file.Int(module.Bounds.Scopes).Int(module.Bounds.Reactions).List(module.Bounds.Instances, file.Int);
        return file.Seal();
    }

    /// <summary>What ties glue to E code. It leaves out the bounds, so that the generator need not compute them.</summary>
    public static int KeyOf(XModule module) => Fnv.Checksum(Program(module).ToArray());

    private static ByteWriter Program(XModule module)
    {
        var file = new ByteWriter();
        file.Characters(Tag).Text(module.Name).Byte((byte)module.Dialect).Text(module.FileName);
        file.List(module.Types, type => file.Text(type.Name).Byte((byte)type.Kind).Int(type.Size).Int(type.Element).Int(type.Length)
            .List(type.Fields, field => file.Text(field.Name).Int(field.Type).Int(field.Offset)));
        file.List(module.Ports, port => file.Text(port.Name).Int(port.Type).Int(port.Address).Flag(port.IsSensor).List(port.Initial, file.Byte));
        file.List(module.Events, item => file.Text(item.Name).Int(item.Type).Int(item.Address).Byte((byte)item.Form)
            .Text(item.Interrupt).Int(item.Task).List(item.Expression, file.Int));
        file.List(module.Tasks, task => file.Text(task.Name).Int(task.Wcet).Int(task.Entry).Int(task.ContextSize).Int(task.InputSize)
            .List(task.Outputs, file.Slot).Slot(task.Completion));
        file.List(module.Functions, function => file.Text(function.Name).List(function.Parameters, file.Int).Int(function.Result));
        file.List(module.Scopes, scope => file.Int(scope.Parent).Flag(scope.IsAsapParallel).Wait(scope.Until));
        file.List(module.Triggers, trigger => file.Int(trigger.Scope).Wait(trigger.Wait).Flag(trigger.Repeats).Int(trigger.Address));
        file.List(module.Code, item => file.Byte((byte)item.Opcode).Int(item.Arg1).Int(item.Arg2).Int(item.Arg3).Text(item.Comment));
        file.List(module.FCode, item => file.Byte((byte)item.Opcode).Int(item.Arg1).Int(item.Arg2).Int(item.Line).Int(item.Column));
        return file.Int(module.StackSize);
    }

    private static ByteWriter Slot(this ByteWriter file, XSlot slot) => file.Int(slot.Offset).Int(slot.Size);

    private static ByteWriter Wait(this ByteWriter file, XWait wait) => file.Int(wait.Event).Int(wait.Count).Int(wait.Period).Byte((byte)wait.Handling);
}
