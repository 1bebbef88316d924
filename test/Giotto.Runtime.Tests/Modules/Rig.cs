namespace Giotto.Runtime.Tests;

/// <summary>What a test wants each of the rig's functions to do besides its work. The argument counts the function's calls from 1.</summary>
public sealed class Script
{
    private readonly Dictionary<string, int[]> _calls = new[] { "constructor", "read", "write", "initialDrive", "fast", "slow", "isHigh", "Dispose" }
        .ToDictionary(name => name, _ => new int[1]);

    public Action<string, int> OnCall { get; init; } = (_, _) => { };

    public int Level { get; set; }

    public int Drive { get; set; }

    public static Script On(string function, int call, Action action) =>
        new() { OnCall = (name, count) => (name == function && count == call ? action : null)?.Invoke() };

    public int Calls(string function) => Volatile.Read(ref _calls[function][0]);

    public void Call(string function) => OnCall(function, Interlocked.Increment(ref _calls[function][0]));
}

public sealed partial class Rig : IDisposable
{
    private readonly Script _script;

    public Rig(Script script)
    {
        _script = script;
        script.Call("constructor");
    }

    public void Dispose() => _script.Call("Dispose");

    private static bool IsNegative(int level) => level < 0;

    private int InitialDrive()
    {
        _script.Call("initialDrive");
        return -1;
    }

    private int Read()
    {
        _script.Call("read");
        return _script.Level;
    }

    private void Write(int drive)
    {
        _script.Drive = drive;
        _script.Call("write");
    }

    // It changes its ports before it takes its time, so that a leak or a missed rollback shows.
    private void Fast(int level, ref int count, ref int sum, ref int total)
    {
        count++;
        sum = total += level;
        _script.Call("fast");
    }

    private void Slow(int count, ref int seen)
    {
        seen = count;
        _script.Call("slow");
    }

    private bool IsHigh(int level)
    {
        _script.Call("isHigh");
        return level >= 100;
    }
}
