using System.Text;
using Giotto.CompilerServices;
using Giotto.Kernel;
using Giotto.Ports;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>Streams the rows of one kind from a trace, in the order of the file.</summary>
internal sealed class InputFeed
{
    private readonly TraceRows _rows;
    private readonly string _kind;
    private readonly Dictionary<string, IInput> _inputs;
    private readonly HashSet<string> _ignoredModules;
    private readonly SheetNumbers _numbers;
    private readonly ValueText _value;
    private readonly IInput? _anyOther;
    private IInput? _pending;
    private long _time;
    private bool _hasMetUnknownKind;
    private bool _hasMetHiddenDigits;

    /// <param name="rows">The file.</param>
    /// <param name="kind">The kind of its rows.</param>
    /// <param name="inputs">What those may name.</param>
    /// <param name="otherNodesModules">The modules whose rows are passed over.</param>
    /// <param name="numbers">How the file writes numbers.</param>
    /// <param name="anyOther">Stands for every other name, which is then no error.</param>
    public InputFeed(
        TraceRows rows,
        string kind,
        Dictionary<string, IInput> inputs,
        HashSet<string> otherNodesModules,
        SheetNumbers numbers,
        IInput? anyOther = null)
    {
        _anyOther = anyOther;
        _rows = rows;
        _kind = kind;
        _inputs = inputs;
        _ignoredModules = otherNodesModules;
        _numbers = numbers;
        _value = new ValueText(numbers);
        Advance();
    }

    public long NextTime => _pending is null ? Agenda.Never : _time;

    /// <summary>Whether the rows so far were in order of time.</summary>
    public bool IsSorted { get; private set; } = true;

    /// <summary>Reads all rows without applying any, and returns what they would set.</summary>
    public HashSet<IInput> Check()
    {
        var (found, mayWarn) = (new HashSet<IInput>(), _rows.IsEncodingGuessed);
        while (_pending is not null)
        {
            if (mayWarn && !Ascii.IsValid(_rows.Value) && (_pending.IsText || _rows.Value.Contains('"')))
            {
                _rows.Warn(_rows.Line, $"The file is not UTF-8, so it is read as Windows-1252. That makes this value {Wording.Quote(_rows.Value.ToString())}.");
                mayWarn = false;
            }

            (_pending as RecordedSkip)?.Foresee(_time);
            found.Add(TakeOne(apply: false));
        }

        return found;
    }

    /// <summary>Reads all rows, as text.</summary>
    public IEnumerable<InputRow> Rows()
    {
        for (; _pending is not null; Advance())
        {
            yield return new InputRow(_time, _rows.Line, _rows.Name.ToString(), _rows.Value.ToString());
        }
    }

    /// <summary>Applies every row up to and including <paramref name="time"/>.</summary>
    public void ApplyUntil(long time)
    {
        while (_pending is not null && _time <= time)
        {
            TakeOne();
        }
    }

    public IInput TakeOne(bool apply = true)
    {
        var input = _pending!;
        if ((input as ITimedInput)?.TakeTime(_time) is { } reason)
        {
            throw ParameterErrors.CannotBeSet($"{_rows.Path}({_rows.Line})", _rows.Name.ToString(), reason);
        }

        Parse(input, _rows.Line, _rows.Name, _rows.Value, apply);
        try
        {
            Advance();
            return input;
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.CannotOpen(_rows.Path, "read", FileErrors.Reason(error, _rows.Path));
        }
    }

    /// <summary>Gives an input the value in a row of this file.</summary>
    public void Parse(IInput input, long line, ReadOnlySpan<char> name, ReadOnlySpan<char> text, bool apply)
    {
        _numbers.Line = line;
        _value.BeginReading(input.IsText ? RowFormatter.WithoutMark(text) : text);
        input.Parse(_value, apply);
        if (!_value.IsReadWhole)
        {
            throw RunErrors.BadInputValue(_rows.Path, line, name.ToString(), text.ToString(), _value.Needs);
        }
    }

    // Moves to the next row of its kind.
    private void Advance()
    {
        for (_pending = null; _pending is null && _rows.Read();)
        {
            if (IsWanted())
            {
                _rows.CheckWidth();
                var time = _numbers.Time(_rows.Time) ?? throw BadTime();
                WarnOfHiddenDigits(time);
                IsSorted &= time >= _time;
                _time = time;
                _pending = _inputs.TryFind(_rows.Name, out var input)
                    ? input
                    : _anyOther ?? throw UnknownName();
                _pending = _pending is EventInput { IsDerived: true } ? null : _pending;
            }
        }
    }

    private void WarnOfHiddenDigits(long time)
    {
        if (!_hasMetHiddenDigits && SheetNumbers.HidesDigits(_rows.Time))
        {
            _hasMetHiddenDigits = true;
            _rows.Warn(
                _rows.Line,
                $"The time {Wording.Quote(_rows.Time.ToString())} is taken for exactly {Wording.Number(time)} us. "
                + "If a spreadsheet has rounded such times, format the column as whole numbers.");
        }
    }

    // People write these kinds, so a slip in them is an error. Other rows count only where they name an input.
    private bool IsWanted() => _kind is InputFile.SensorKind or InputFile.EventKind or InputFile.ParameterKind
        ? IsOfKind() && !IsOfAnotherNode(_rows.Name)
        : _rows.Kind.SequenceEqual(_kind) && _inputs.Has(_rows.Name);

    private bool IsOfAnotherNode(ReadOnlySpan<char> name) =>
        _ignoredModules.Has(name[..Math.Max(0, name.LastIndexOf('.'))])
        && !_inputs.Has(name);

    private bool IsOfKind()
    {
        var kind = _rows.Kind.Trim();
        if (kind.Equals(_kind, StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        // Other kinds are ignored, even those of later releases, but not one that is missing or a slip of the hand.
        if (kind.IsEmpty)
        {
            throw _rows.Error(
                $"The row has no kind. Give it '{InputFile.SensorKind}' or '{InputFile.EventKind}', with '{_rows.Separator}' between its fields.");
        }

        if (!RowFormatter.IsKind(kind))
        {
            CheckUnknownKind(kind.ToString());
        }

        return false;
    }

    private void CheckUnknownKind(string kind)
    {
        if (char.ToLowerInvariant(kind[0]) == _kind[0] && Spelling.Nearest(kind, [_kind]) is not null)
        {
            throw _rows.Error($"{Wording.Quote(kind)} is not a kind of row.{Spelling.Suggest(kind, [_kind], "")}");
        }

        if (!_hasMetUnknownKind && _inputs.Has(_rows.Name))
        {
            _hasMetUnknownKind = true;
            _rows.Warn(_rows.Line, $"Rows of the kind {Wording.Quote(kind)} are ignored. Only '{_kind}' sets '{_rows.Name}'.{LookAlikes.Note(kind)}");
        }
    }

    private GiottoException BadTime() =>
        _rows.Error($"{Wording.Quote(_rows.Time.ToString())} is not a time. " + (_rows.Time.Contains("E+", StringComparison.Ordinal)
        ? "A spreadsheet may have rounded it: format the column as whole numbers."
        : "Give whole microseconds, 0 or more."));

    private GiottoException UnknownName()
    {
        var name = _rows.Name.ToString();
        var remedy = _inputs.Keys.FirstOrDefault(key => key.EndsWith($".{name}", StringComparison.Ordinal)) is { } full
            ? $" Did you mean '{full}'?"
            : Spelling.Suggest(name, _inputs.Keys, _inputs.Count == 0
                ? "The program has none."
                : $"Name one such as {Wording.Quoted(_inputs.Keys.Take(4), "or")}.");
        return RunErrors.UnknownInput(_rows.Path, _rows.Line, _kind, name, remedy);
    }
}
