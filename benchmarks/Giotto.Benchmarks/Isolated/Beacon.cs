using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Giotto.Benchmarks;

/// <summary>When an instant's setter ran, by the clock of all processes, and what it saw of the feed.</summary>
internal record struct Flash(long Stamp, int Seen);

/// <summary>Notes each instant, and leaves its notes in a file, since it may be in another process than their reader.</summary>
internal sealed partial class Beacon : IDisposable
{
    /// <summary>The environment variable that names the file.</summary>
    public const string NotesVariable = "GIOTTO_BENCHMARK_NOTES";

    private const int MostInstants = 10_000;

    private readonly Flash[] _flashes = new Flash[MostInstants];
    private int _last;

    public Beacon() => Array.Fill(_flashes, new Flash(1, 0));

    private static string Notes => Environment.GetEnvironmentVariable(NotesVariable)!;

    /// <summary>Those of the last run, by their instant.</summary>
    public static Flash[] ReadNotes() => MemoryMarshal.Cast<byte, Flash>(File.ReadAllBytes(Notes)).ToArray();

    public void Dispose() => File.WriteAllBytes(Notes, MemoryMarshal.AsBytes(_flashes.AsSpan(0, _last)));

    private static void Toggle(ref int count) => count++;

    private void Drive(int count)
    {
        _last = Math.Min(count, MostInstants - 1);
        _flashes[_last].Stamp = Stopwatch.GetTimestamp();
    }

    private void See(int fed) => _flashes[_last].Seen = fed;
}
