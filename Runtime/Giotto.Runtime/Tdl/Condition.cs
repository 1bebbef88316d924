using Giotto.ECode;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>A guard or a part of one. A part that is not needed is not evaluated, and samples no sensor.</summary>
internal sealed class Condition
{
    private readonly Machine _machine;
    private readonly Guard _guard;
    private readonly ActivityTimes _times;
    private readonly Condition[] _operands;
    private readonly Sampler[] _sensors;
    private readonly TdlTask? _watched;
    private readonly Func<bool>? _code;
    private readonly UserFunction _function;

    /// <param name="module">Its module, which is linked, as are all that it reads.</param>
    /// <param name="id">The guard's id.</param>
    /// <param name="times">Those of the guarded activity.</param>
    public Condition(TdlModule module, int id, ActivityTimes times)
    {
        _machine = module.Machine;
        _guard = module.Code.Guards[id];
        _times = times;
        _operands = new Condition[_guard.Operands.Count];
        for (var index = 0; index < _operands.Length; index++)
        {
            _operands[index] = new Condition(module, _guard.Operands[index], times);
        }

        _sensors = module.PortTable.SamplingOrder(_guard.Arguments);
        _watched = _guard.Watch is { } watch ? module.Tasks[watch.Task] : null;
        _code = module.Binding.Guards[id];
        var name = _guard.Operator == GuardOperator.Call ? _guard.Function : _guard.Operator.Sign();
        _function = new UserFunction(module, name);
    }

    public bool Holds() => _operands.Length == 0 ? Test() : _guard.Operator switch
    {
        GuardOperator.Not => !_operands[0].Holds(),
        GuardOperator.And => _operands[0].Holds() && _operands[1].Holds(),
        GuardOperator.Or => _operands[0].Holds() || _operands[1].Holds(),
        GuardOperator.Equal => _operands[0].Holds() == _operands[1].Holds(),
        _ => _operands[0].Holds() != _operands[1].Holds(),
    };

    private bool Test()
    {
        if (_watched is not null)
        {
            return _watched.LastFault(_guard.Watch!.Kind) > _machine.Now - _times.LastSlot;
        }

        foreach (var sensor in _sensors)
        {
            sensor.Sample();
        }

        // A comparison is the user's code too, where a struct has its own operator.
        _machine.Calls.Enter(_function);
        var holds = _code!();
        _machine.Calls.Leave();
        return holds;
    }
}
