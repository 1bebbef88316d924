using System.Runtime.CompilerServices;
using Giotto.ECode;
using Giotto.Kernel;

namespace Giotto.Tdl;

/// <summary>Steps through a module's instants with the C# that the generator made of their terminations and releases.</summary>
internal sealed class Translation
{
    /// <summary>In place of an address: the instant has nothing for the interpreter.</summary>
    public const int NoMiddle = -1;

    private const int Idle = -1;

    private readonly Step[] _steps;
    private readonly int[] _modeSteps;
    private int _current;

    public Translation(ECodeModule code, Phase[] phases, Dictionary<int, Action> translated)
    {
        var blocks = InstantBlock.Of(code, phases);
        var indexes = blocks.Index().ToDictionary(entry => entry.Item.Entry, entry => entry.Index);
        var idle = code.Modes.Where(mode => mode.IsEmpty).Select(mode => mode.Begin).ToHashSet();
        _modeSteps = [.. code.Modes.Select(mode => indexes.GetValueOrDefault(mode.Begin))];
        _steps =
        [
            .. blocks.Select(block => new Step(
                block.Middle > block.Entry ? translated.GetValueOrDefault(block.Entry) : null,
                translated.GetValueOrDefault(block.Release),
                block.HasMiddle ? block.Middle : NoMiddle,
                indexes[code.Code[block.Future].Arg2],
                idle.Contains(block.Entry) ? Idle : code.Code[block.Future].Arg3)),
        ];
    }

    public void Enter(int mode) => _current = _modeSteps[mode];

    /// <summary>Runs the terminations, and returns the address of the updates and switches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Terminate()
    {
        ref readonly var step = ref _steps[_current];
        step.Terminate?.Invoke();
        return step.Middle;
    }

    /// <summary>Runs the releases, and returns the time of the next instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Release(long now)
    {
        ref readonly var step = ref _steps[_current];
        _current = step.Next;
        step.Release?.Invoke();
        return step.Delay == Idle ? Agenda.Never : now + step.Delay;
    }

    private readonly record struct Step(Action? Terminate, Action? Release, int Middle, int Next, int Delay);
}
