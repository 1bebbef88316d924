using Giotto.CompilerServices;
using Giotto.Text;

namespace Giotto.Kernel;

/// <summary>The port of a parameter.</summary>
internal interface IParameterPort
{
    Parameter Parameter { get; }
}

internal sealed class ParameterPort<T>(Parameter parameter) : Port<T>, IParameterPort
{
    public Parameter Parameter { get; } = parameter;
}

/// <summary>A value of a module that can be set from outside. A change takes effect at the next instant.</summary>
/// <param name="table">The parameters of its machine.</param>
/// <param name="name">As <c>Module.parameter</c>.</param>
/// <param name="isFixed">Whether the build has used its value.</param>
internal sealed class Parameter(ParameterTable table, string name, bool isFixed) : IInput
{
    private Port? _port;
    private Port? _next;
    private bool _isChanged;

    public string Name { get; } = name;

    /// <summary>Whether its module is linked, and so runs on this node.</summary>
    public bool IsHere => _port is not null;

    /// <summary>Why it cannot be set before the start, or null if it can.</summary>
    public string? StartRefusal { get; } = isFixed ? ParameterErrors.Fixed : null;

    /// <summary>Why it cannot be set during the run, or null if it can.</summary>
    public string? RunRefusal { get => StartRefusal ?? field; private set; }

    public bool IsText => _port!.IsText;

    /// <summary>The value that the next instant will see.</summary>
    public Port Latest => _next!;

    /// <summary>Takes its port, and gives that the value that is set for the start.</summary>
    /// <param name="port">Holds the value from the build.</param>
    /// <param name="runRefusal">Why it is used only at the start, if it is.</param>
    public void Connect(Port port, string? runRefusal)
    {
        _port = port;
        _next = port.Copy();
        RunRefusal = runRefusal;
        if (table.StartValueOf(Name) is { } setting)
        {
            setting.ApplyTo(this);
            port.CopyValueFrom(_next);
        }
    }

    public void Set<T>(in T value)
    {
        _next!.Set(in value);
        NoteChange();
    }

    /// <param name="value">From <see cref="Read"/>.</param>
    public void SetFrom(Port value)
    {
        _next!.CopyValueFrom(value);
        NoteChange();
    }

    public void Parse(ValueText text, bool apply)
    {
        (apply ? _next! : _port!.Copy()).Transfer(text);
        if (apply)
        {
            NoteChange();
        }
    }

    /// <summary>Reads a value into a port of its own. Any thread may call it.</summary>
    /// <exception cref="GiottoException">The text is no such value.</exception>
    public Port Read(ParameterSetting setting)
    {
        var value = _port!.Copy();
        var text = new ValueText();
        text.BeginReading(IsText ? setting.Text : WithoutUnit(setting.Text.Trim(), value.ValueType));
        value.Transfer(text);
        return text.IsReadWhole ? value : throw ParameterErrors.BadValue(setting, Name, text.Needs);
    }

    /// <summary>Shows the change to the program and to the trace.</summary>
    public void TakeEffect(Machine machine)
    {
        _isChanged = false;
        _port!.CopyValueFrom(_next!);
        machine.Emit(TraceKind.Parameter, _port);
    }

    /// <summary>A whole number may be written as a time, as in TDL, and is then a count of microseconds.</summary>
    public static string WithoutUnit(string text, Type? type) =>
        (type == typeof(int) || type == typeof(long)) && TimeText.TryMicroseconds(text) is { } time
            ? time.ToString(System.Globalization.CultureInfo.InvariantCulture)
            : text;

    private void NoteChange()
    {
        if (!_isChanged)
        {
            _isChanged = true;
            table.NoteChange(this);
        }
    }
}
