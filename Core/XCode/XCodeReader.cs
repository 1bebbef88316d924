using Giotto.ECode;

namespace Giotto.XCode;

internal static class XCodeReader
{
    /// <exception cref="InvalidDataException">The message completes "The file cannot be read: …".</exception>
    public static XModule Read(byte[] bytes)
    {
        var file = ByteReader.Unseal(bytes, XCodeWriter.Tag, "an xGiotto program");
        var module = new XModule(file.Text(), (Dialect)file.Tag((byte)Dialect.Scopes, "a dialect"), file.Text())
        {
            Types = file.List(() => new XType(file.Text(), (XKind)file.Tag((byte)XKind.Record, "a kind of type"), file.Int())
            {
                Element = file.Int(),
                Length = file.Int(),
                Fields = file.List(() => new XField(file.Text(), file.Int(), file.Int())),
            }),
            Ports = file.List(() => new XPort(file.Text(), file.Int(), file.Int(), file.Flag(), [.. file.List(file.Byte)])),
            Events = file.List(() => new XEvent(file.Text(), file.Int(), file.Int(), (EventForm)file.Tag((byte)EventForm.Overrun, "a form of event"))
            {
                Interrupt = file.Text(),
                Task = file.Int(),
                Expression = file.List(file.Int),
            }),
            Tasks = file.List(() => new XTask(file.Text(), file.Int(), file.Int(), file.Int(), file.Int(), file.List(file.Slot), file.Slot())),
            Functions = file.List(() => new XFunction(file.Text(), file.List(file.Int), file.Int())),
            Scopes = file.List(() => new XScope(file.Int(), file.Flag(), file.Wait())),
            Triggers = file.List(() => new XTrigger(file.Int(), file.Wait(), file.Flag(), file.Int())),
            Code = file.List(() => new XInstruction((XOpcode)file.Tag((byte)XOpcode.Sample, "an opcode"), file.Int(), file.Int(), file.Int(), file.Text())),
            FCode = file.List(() => new FInstruction((FOpcode)file.Byte(), file.Int(), file.Int(), file.Int(), file.Int())),
            StackSize = file.Int(),
            Bounds = new XBounds(file.Int(), file.Int(), file.List(file.Int)),
        };
        return file.AtEnd ? module : throw file.Damaged("bytes follow the bounds");
    }

    private static XSlot Slot(this ByteReader file) => new(file.Int(), file.Int());

    private static XWait Wait(this ByteReader file) => new(file.Int(), file.Int(), file.Int(), (Handling)file.Tag((byte)Handling.Asap, "a handling"));
}
