using System.ComponentModel;
using Giotto.XGiotto;

namespace Giotto.CompilerServices;

/// <summary>Connects the glue of an xGiotto program to its code, by the ids in that. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class XgLinker : Linker
{
    private readonly XgProgram _program;

    internal XgLinker(XgProgram program)
        : base(program) => _program = program;

    /// <summary>Gives an array or a record its struct.</summary>
    public void Type<T>(int id)
        where T : unmanaged => _program.Types[id].Bind<T>();

    /// <summary>Gives a task its compiled body.</summary>
    public void Task(int id, MemoryAction body) => _program.Bodies[id] = body;

    /// <summary>Gives an undeclared function its method, for the calls in reactions.</summary>
    public void Function(int id, MemoryAction call) => _program.ExternalFunctions[id] = call;

    /// <summary>Gives a port its getter, if no task writes it, or else its setter.</summary>
    public void Port(int id, string name, MemoryAction call) => _program.Ports[id].Function = (call, name);
}
