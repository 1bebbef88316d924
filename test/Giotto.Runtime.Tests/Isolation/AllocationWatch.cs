namespace Giotto.Runtime.Tests.Isolation;

/// <summary>Measures what a whole process allocates, from within the setter of a <see cref="Rig"/>.</summary>
internal static class AllocationWatch
{
    /// <summary>The file that gets the fewest bytes of any stretch.</summary>
    public const string Verdict = "allocated";

    private const int CallsOfAStretch = 60;
    private const int MostStretches = 20;

    /// <summary>First calls and warnings allocate, so it looks for one stretch that does not.</summary>
    public static Script Create()
    {
        var before = 0L;
        var fewest = long.MaxValue;
        void Measure(string function, int call)
        {
            if (function != "write" || call % CallsOfAStretch != 0 || fewest == 0)
            {
                return;
            }

            var now = GC.GetTotalAllocatedBytes(precise: true);
            fewest = Math.Min(fewest, now - before);
            before = now;
            if (fewest == 0 || call == CallsOfAStretch * MostStretches)
            {
                File.WriteAllText(Verdict, $"{fewest}");
            }
        }

        return new Script { OnCall = Measure };
    }
}
