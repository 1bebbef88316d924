using System.Runtime.CompilerServices;
using Giotto.Ports;

namespace Giotto.Testing;

/// <summary>Notes the changes of something that a test records.</summary>
internal abstract class Probe(TestBench bench, string name)
{
    public TestBench Bench { get; } = bench;

    public string Name { get; } = name;

    public TimeSpan Now => Bench.Now;

    /// <summary>That of each change.</summary>
    public List<TimeSpan> Times { get; } = [];

    public abstract void Sample();

    public abstract string TextOf(int change);

    /// <summary>Samples outside an advance, since the test or the end of the run may have changed the value.</summary>
    public void Refresh()
    {
        try
        {
            Sample();
        }
        catch (ObjectDisposedException) when (Bench.Machine.IsOver)
        {
            // It reads an object that the run has disposed, and keeps its last value.
        }
    }

    /// <summary>The number of changes before a time.</summary>
    public int CountBefore(TimeSpan time)
    {
        var index = Times.BinarySearch(time);
        while (index > 0 && Times[index - 1] == time)
        {
            index--;
        }

        return index < 0 ? ~index : index;
    }
}

internal sealed class Probe<T>(TestBench bench, string name, Func<T> read) : Probe(bench, name)
{
    private readonly List<T> _values = [];

    public override void Sample()
    {
        var value = read();
        if (_values.Count == 0 || !AreSame(_values[^1], value))
        {
            Times.Add(Now);
            _values.Add(value);
        }
    }

    public override string TextOf(int change) => Write(_values[change]);

    /// <summary>A value as a trace has it, if some port has its type.</summary>
    public string Write(T value)
    {
        var ports = Bench.Machine.Components.SelectMany(component => component.Ports);
        if (ports.OfType<CompilerServices.Port<T>>().FirstOrDefault()?.Copy() is not { } port)
        {
            return value is bool truth ? (truth ? "true" : "false") : FormattableString.Invariant($"{value}");
        }

        port.Set(in value);
        return ValueTexts.Of(port);
    }

    /// <summary>The values from one time to another. The first counts as beginning then, even if it is older.</summary>
    public List<(TimeSpan Time, T Value)> During(TimeSpan from, TimeSpan to) => [.. Walk(from, to)];

    public TimeSpan? FirstTime(Func<T, bool> condition, TimeSpan from, TimeSpan to) =>
        Walk(from, to).Where(change => condition(change.Value)).Select(change => (TimeSpan?)change.Time).FirstOrDefault();

    // A struct with an inline array has no Equals unless its author wrote one.
    private static bool AreSame(T first, T second)
    {
        if (!RuntimeHelpers.IsReferenceOrContainsReferences<T>())
        {
            return MemoryText.OfPlain(ref first).SequenceEqual(MemoryText.OfPlain(ref second));
        }

        try
        {
            return EqualityComparer<T>.Default.Equals(first, second);
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }

    private IEnumerable<(TimeSpan Time, T Value)> Walk(TimeSpan from, TimeSpan to)
    {
        Refresh();
        var index = CountBefore(from);
        if (index == Times.Count || Times[index] > from)
        {
            yield return (from, _values[index - 1]);
        }

        for (; index < Times.Count && Times[index] <= to; index++)
        {
            yield return (Times[index], _values[index]);
        }
    }
}
