using System.Runtime.InteropServices;
using Giotto.CompilerServices;
using Giotto.XCode;

namespace Giotto.XGiotto;

/// <summary>A type of an xGiotto program: how to trace its bytes, and its C# type where there is one.</summary>
internal sealed class MemoryType(XType layout, IReadOnlyList<MemoryType> all)
{
    public XType Layout { get; } = layout;

    public Type? ClrType { get; private set; }

    public Func<MemoryPort, object>? Box { get; private set; }

    public static MemoryType[] Of(XModule module)
    {
        var types = new MemoryType[module.Types.Count];
        foreach (var (id, layout) in module.Types.Index())
        {
            types[id] = new MemoryType(layout, types);
        }

        types[(int)XKind.Integer].Bind<int>();
        types[(int)XKind.Real].Bind<float>();
        types[(int)XKind.Boolean].Bind<bool>();
        return types;
    }

    public void Bind<T>()
        where T : unmanaged => (ClrType, Box) = (typeof(T), port => port.Get<T>());

    /// <summary>Writes the value of an occurrence that brings none: true, or else the default.</summary>
    public void WriteSignal(Span<byte> value)
    {
        value.Clear();
        value[0] = Layout.Kind == XKind.Boolean ? (byte)1 : (byte)0;
    }

    public void Format(ValueText text, Span<byte> value)
    {
        switch (Layout.Kind)
        {
            case XKind.Integer:
                text.Number(ref MemoryMarshal.AsRef<int>(value));
                break;
            case XKind.Real:
                text.Number(ref MemoryMarshal.AsRef<float>(value));
                break;
            case XKind.Boolean:
                text.Boolean(ref MemoryMarshal.AsRef<bool>(value));
                break;
            case XKind.Array:
                text.Open('[');
                for (var (element, offset) = (all[Layout.Element], 0); offset < Layout.Size; offset += element.Layout.Size)
                {
                    element.Format(text, value[offset..]);
                }

                text.Close(']');
                break;
            default:
                text.Begin();
                for (var index = 0; index < Layout.Fields.Count; index++)
                {
                    var field = Layout.Fields[index];
                    all[field.Type].Format(text.Field(field.Name), value[field.Offset..]);
                }

                text.End();
                break;
        }
    }
}
