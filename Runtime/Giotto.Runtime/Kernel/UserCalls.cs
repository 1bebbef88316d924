using System.Runtime.CompilerServices;

namespace Giotto.Kernel;

/// <summary>Something of the user's that the machine's thread calls, and that may throw or take long.</summary>
/// <param name="owner">The module that uses it, or null for what belongs to the whole run.</param>
/// <param name="name">A function's name in the timing file, or else words such as "a listener".</param>
internal sealed class UserFunction(Component? owner, string name)
{
    private string? _text;

    public Component? Owner { get; } = owner;

    public string Name { get; } = name;

    /// <summary>The object whose code it is, which must not be disposed while it runs.</summary>
    public object? Target { get => field ?? Owner?.Functions; init; }

    public bool IsSetter { get; init; }

    public Holdups Holdups { get; set; }

    public override string ToString() => _text ??= Owner is null ? Name : $"function '{Name}' of module '{Owner.Name}'";
}

/// <summary>The calls of one function that made something late.</summary>
/// <param name="Count">How many there were.</param>
/// <param name="Longest">The longest, in nanoseconds.</param>
/// <param name="LastTime">The logical time of the last.</param>
/// <param name="Previous">The function that had its first one before this had.</param>
internal readonly record struct Holdups(long Count, long Longest, long LastTime, UserFunction? Previous);

/// <summary>Measures the calls of the machine's thread.</summary>
internal interface ICallTimer
{
    void Begin();

    void End(UserFunction function);
}

/// <summary>
/// The gate through which the machine's thread calls the user's code. It knows which function runs, to name it
/// when it throws or blocks. Once it is shut, no further call begins.
/// </summary>
internal sealed class UserCalls
{
    private volatile UserFunction? _running;
    private volatile bool _isShut;

    /// <summary>The function that has been entered and has not returned. After an exception, the one that threw.</summary>
    public UserFunction? Running => _running;

    public bool IsShut => _isShut;

    public ICallTimer? Timer { get; set; }

    /// <summary>From now on the machine's thread is thrown out of its instant at its next call or return.</summary>
    public void Shut() => _isShut = true;

    public void Call(UserFunction function, Action call)
    {
        Enter(function);
        call();
        Leave();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(UserFunction function)
    {
        _running = function;
        if (_isShut)
        {
            ThrowOut(null);
        }

        Timer?.Begin();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Leave()
    {
        if (_isShut)
        {
            ThrowOut(_running);
        }

        Timer?.End(_running!);
        _running = null;
    }

    private void ThrowOut(UserFunction? returned)
    {
        _running = null;
        throw new RunEndedException(returned);
    }
}

/// <summary>Takes the machine's thread out of an instant that the end of the run could not wait for.</summary>
/// <param name="returned">The function that has only now returned, if any.</param>
internal sealed class RunEndedException(UserFunction? returned) : OperationCanceledException("The run has ended.")
{
    public UserFunction? Returned { get; } = returned;
}
