using Giotto.Text;

namespace Giotto.Kernel;

/// <summary>The parameters of all modules, with the values that are set for the start.</summary>
internal sealed class ParameterTable : InputSource
{
    private readonly Dictionary<string, Parameter> _byName = [];
    private readonly List<Parameter> _changed = [];
    private List<ParameterSetting> _given = [];
    private Func<IEnumerable<ParameterSetting>>? _readRecorded;
    private ILookup<string, ParameterSetting>? _startValues;

    public IReadOnlyCollection<Parameter> All => _byName.Values;

    /// <summary>Takes the values for the start, before any module is loaded.</summary>
    /// <param name="given">Of two with one name and origin, the later wins.</param>
    /// <param name="readRecorded">Reads those of the inputs file. It is called only if there are parameters.</param>
    public void Begin(List<ParameterSetting> given, Func<IEnumerable<ParameterSetting>>? readRecorded)
    {
        _given = given;
        _readRecorded = readRecorded;
    }

    public Parameter Declare(string name, bool isFixed)
    {
        _changed.EnsureCapacity(_byName.Count + 1);
        return _byName[name] = new Parameter(this, name, isFixed);
    }

    public ParameterSetting? StartValueOf(string name) => StartValues()[name].LastOrDefault(item => item.Names(name));

    /// <summary>Refuses a wrong name among the values for the start, once all modules are loaded.</summary>
    public void CheckStartValues()
    {
        foreach (var setting in _given)
        {
            if (Find(setting) is { StartRefusal: { } reason } parameter)
            {
                throw ParameterErrors.CannotBeSet(setting.Place, parameter.Name, reason);
            }
        }
    }

    /// <summary>The parameter that a setting names. Any thread may ask, once all modules are loaded.</summary>
    /// <exception cref="GiottoException">There is none.</exception>
    public Parameter Find(ParameterSetting setting) =>
        _byName.GetValueOrDefault(setting.Name)
        ?? _byName.Values.FirstOrDefault(parameter => setting.Names(parameter.Name))
        ?? throw ParameterErrors.Unknown(setting, Remedy(setting.Name));

    public void NoteChange(Parameter parameter) => _changed.Add(parameter);

    public override void ApplyValues(Machine machine)
    {
        // A listener of one row may set another parameter.
        for (var index = 0; index < _changed.Count; index++)
        {
            _changed[index].TakeEffect(machine);
        }

        _changed.Clear();
    }

    private ILookup<string, ParameterSetting> StartValues() => _startValues ??= _given
        .Concat(_readRecorded?.Invoke() ?? [])
        .OrderBy(setting => (int)setting.Origin)
        .ToLookup(setting => setting.Name, StringComparer.OrdinalIgnoreCase);

    private string Remedy(string name)
    {
        var names = _byName.Keys;
        if (names.Count == 0)
        {
            return " The program has none.";
        }

        var longer = names.Where(known => known.EndsWith($".{name}", StringComparison.OrdinalIgnoreCase)).ToList();
        return longer.Count > 0
            ? $" Did you mean {Wording.Quoted(longer.Take(4), "or")}?"
            : Spelling.Suggest(name, names, $"Name one such as {Wording.Quoted(names.Take(4), "or")}.");
    }
}
