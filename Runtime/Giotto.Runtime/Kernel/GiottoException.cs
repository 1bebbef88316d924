namespace Giotto;

/// <summary>A program could not be loaded, or its run had to end.</summary>
public class GiottoException : Exception
{
    internal GiottoException(int number, string message, Exception? cause = null)
        : base(message, cause) => Number = number;

    /// <summary>The stable code of the error, such as <c>GIO5001</c>.</summary>
    public string Code => $"GIO{Number:D4}";

    internal int Number { get; }

    /// <summary>The file and line at fault, where there is one.</summary>
    internal string? Place { get; init; }

    /// <summary>Whether the fault is in what the caller passed, and not in the program.</summary>
    internal bool IsCallers => Code[3] == '6';

    /// <inheritdoc/>
    public override string Message => Place is null ? Text : $"{Place}: {Text}";

    /// <summary>The error in the form that compilers use.</summary>
    internal string Diagnostic => $"{(Place is null ? "" : $"{Place}: ")}error {Code}: {Text}";

    /// <summary>The message without the place.</summary>
    internal string Text => base.Message;

    /// <summary>A wrong flag, setting or file is one line, since no frame of a stack would help to correct it.</summary>
    public override string ToString() => IsCallers && InnerException is null ? Diagnostic : base.ToString();
}

/// <summary>A function of the program threw the <see cref="Exception.InnerException"/>, which ended the run.</summary>
public sealed class ProgramFaultException : GiottoException
{
    internal ProgramFaultException(int number, string message, string module, string function, long time, Exception? cause)
        : base(number, message, cause)
    {
        Module = module;
        Function = function;
        Time = TimeSpan.FromMicroseconds(time);
    }

    /// <summary>The module that uses the function.</summary>
    public string Module { get; }

    /// <summary>The function's name, as the timing file gives it.</summary>
    public string Function { get; }

    /// <summary>The logical time of the call. For a task, it is the time of its release.</summary>
    public TimeSpan Time { get; }
}
