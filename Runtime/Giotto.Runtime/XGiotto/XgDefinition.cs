using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Giotto.Kernel;
using Giotto.XCode;
using Giotto.XGiotto;

namespace Giotto.CompilerServices;

/// <summary>Code that works on a task's context, a function's arguments or a port. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public delegate void MemoryAction(Span<byte> memory);

/// <summary>An xGiotto program. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class XgDefinition : ModuleDefinition
{
    private readonly int _key;

    /// <summary>Names the program, with the key of the E code that its glue was generated for.</summary>
    protected XgDefinition(string name, int key)
        : base(name) => _key = key;

    internal override IEnumerable<ModuleDefinition> Dependencies => [];

    /// <summary>The value at an offset.</summary>
    public static ref T At<T>(Span<byte> memory, int offset)
        where T : unmanaged => ref MemoryMarshal.AsRef<T>(memory[offset..]);

    /// <summary>An index that is in range, or else a fault at this place in the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Index(int index, int length, string file, int line, int column)
    {
        if ((uint)index >= (uint)length)
        {
            Fail(index, length, file, line, column);
        }

        return index;
    }

    internal override void Load(Machine machine, List<Kernel.Component> components) =>
        components.Add(new XgProgram(
            this,
            ECodeResource.Load(this, XCodeReader.Read, code => code.Name, (code, _) => XCodeWriter.KeyOf(code) == _key),
            machine));

    internal void Bind(XgLinker link) => CreateGlue(link);

    /// <summary>Links the glue for one machine.</summary>
    protected abstract void CreateGlue(XgLinker link);

    [DoesNotReturn]
    private static void Fail(int index, int length, string file, int line, int column) =>
        throw Trap.Index(file, line, column, index, length);
}
