using System.Numerics;
using Giotto.CompilerServices;

namespace Giotto.Tdl;

/// <summary>The invocations of a library whose glue has a method for each release driver and each start driver.</summary>
internal sealed class DriverTasks(Action?[] loaders, Action?[] functions) : TdlTasks
{
    protected override void Step(uint due, bool loads, bool runs)
    {
        for (; due != 0; due &= due - 1)
        {
            var number = BitOperations.TrailingZeroCount(due);
            if (loads)
            {
                loaders[number]?.Invoke();
            }

            if (runs)
            {
                Running = number;
                functions[number]!();
            }
        }
    }
}
