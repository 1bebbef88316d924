using System.ComponentModel;
using Giotto.Kernel;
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
    public void Function(int id, MemoryAction call)
    {
        var function = new UserFunction(_program, _program.Code.Functions[id].Name);
        var calls = _program.Machine.Calls;
        _program.TaskFunctions[id] = call;
        _program.ReactionFunctions[id] = arguments =>
        {
            calls.Enter(function);
            call(arguments);
            calls.Leave();
        };
    }

    /// <summary>Gives a port its getter, if no task writes it, or else its setter.</summary>
    public void Port(int id, string name, MemoryAction call)
    {
        var port = _program.Ports[id];
        if (port is MemorySensor sensor)
        {
            sensor.Sampler.Connect(new UserFunction(_program, name), () => call(port.Bytes));
        }
        else
        {
            port.Setter = (new UserFunction(_program, name) { IsSetter = true }, () => call(port.Bytes));
        }
    }
}
