using System.Collections.Immutable;
using System.Runtime.CompilerServices;

namespace Works;

public enum Grade { Poor, Fair, Good }

[InlineArray(2)]
public struct Phases
{
    private short _first;
}

public struct Sample
{
    public double Level;
    public string Note;
    public char Mark;
    public bool IsValid;
    public int? Peak;
    public Grade Grade;
    public Phases Phases;
    public ImmutableArray<byte> Raw;
    public TimeSpan Age;
}

public partial class Supply(Bench bench) : IDisposable
{
    public void Dispose() => bench.Log($"Supply disposed");

    private static Sample NoSample() => new() { Note = "none", Raw = [] };

    private static void Smooth(int voltage, in Sample sample, ref int mean, ref Sample last, ref Grade grade, ref int runs)
    {
        mean = (mean + voltage) / 2;
        last = sample;
        grade = (Grade)(++runs % 3);
    }

    private static void Watch(int mean, ref bool high) => high = mean > Nominal;

    private int ReadVoltage() => 200 + bench.Read("voltage");

    private Sample ReadSample()
    {
        var reading = bench.Read("sample");
        var sample = new Sample
        {
            Level = reading / 8.0,
            Note = $"\"{reading}\", °C",
            Mark = (char)('a' + (reading % 26)),
            IsValid = reading % 2 == 0,
            Peak = reading % 3 == 0 ? null : reading,
            Grade = (Grade)(reading % 3),
            Raw = [(byte)reading, 255],
            Age = TimeSpan.FromTicks(reading),
        };
        sample.Phases[1] = (short)-reading;
        return sample;
    }

    private void SetRelay(bool relay) => bench.Log($"relay {relay}");
}
