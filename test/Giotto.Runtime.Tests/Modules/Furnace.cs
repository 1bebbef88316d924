using System.Collections.Concurrent;

namespace Giotto.Runtime.Tests;

/// <summary>Notes each call of the furnace's functions, and lets a test add to one of them.</summary>
public sealed class Logbook
{
    private readonly ConcurrentDictionary<string, int> _counts = [];

    /// <summary>A setter's entry has its value, as in <c>burner 3</c>.</summary>
    public ConcurrentQueue<string> Entries { get; } = [];

    /// <summary>Gets the function's name, and which of its calls this is, from 1.</summary>
    public Action<string, int> OnCall { get; set; } = (_, _) => { };

    public RunControl Control { get; set; } = null!;

    public static Logbook On(string function, int call, Action action) =>
        new() { OnCall = (name, count) => (name == function && count == call ? action : null)?.Invoke() };

    public int Count(string function) => _counts.GetValueOrDefault(function);

    public void Call(string function, int? value = null)
    {
        Entries.Enqueue($"{function} {value}".TrimEnd());
        OnCall(function, _counts.AddOrUpdate(function, 1, (_, count) => count + 1));
    }
}

public sealed partial class Furnace : ISafeState, IDisposable
{
    private readonly Logbook _book;

    public Furnace(Logbook book, RunControl control)
    {
        _book = book;
        book.Control = control;
    }

    public void MakeSafe() => _book.Call("MakeSafe");

    public void Dispose() => _book.Call("Dispose");

    private static bool IsCool(int heat) => heat < 100;

    private int Read()
    {
        _book.Call("read");
        return 20;
    }

    private bool IsHot(int heat)
    {
        _book.Call("isHot");
        return heat >= 100;
    }

    private void SetBurner(int flame) => _book.Call("setBurner", flame);

    private void SetDamper(int opening) => _book.Call("setDamper", opening);

    private void Control(int heat, ref int flame)
    {
        flame += heat;
        _book.Call("control");
    }

    // It changes its ports first, so that a run which should not count shows.
    private void Log(ref int lines, ref int calls)
    {
        lines = ++calls;
        _book.Call("log");
    }
}

/// <summary>Hardware that is no module's class.</summary>
public sealed class Valve(Logbook book, string name) : ISafeState, IDisposable
{
    public void MakeSafe() => book.Call($"{name}.MakeSafe");

    public void Dispose() => book.Call($"{name}.Dispose");
}
