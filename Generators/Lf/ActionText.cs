using Giotto.Compiler.Lf.Checking;
using Giotto.Compiler.Source;
using Giotto.Generators.Emitting;

namespace Giotto.Generators.Lf;

/// <summary>The places in a module's source that its code names by id.</summary>
internal sealed class SiteTable
{
    private readonly Dictionary<TextSpan, int> _ids = [];

    public List<(TextSpan Span, Symbol? Symbol, bool IsIdle)> All { get; } = [];

    public int Of(TextSpan span, Symbol? symbol = null, bool isIdle = false)
    {
        if (!_ids.TryGetValue(span, out var id))
        {
            _ids[span] = id = All.Count;
            All.Add((span, symbol, isIdle));
        }

        All[id] = (span, symbol ?? All[id].Symbol, isIdle || All[id].IsIdle);
        return id;
    }
}

/// <summary>
/// The statements of one generated method. They are flat, with labels, so that an action can begin anywhere: the method
/// goes to the label of the process's <c>Pc</c>, and returns where the action ends.
/// </summary>
internal sealed class ActionText(SourceFile file)
{
    private readonly List<(string Code, int Line)> _lines = [];
    private int _labels;

    /// <summary>For each value of <c>Pc</c> from 1, the statements that take the action up.</summary>
    public List<string> Resumptions { get; } = [];

    /// <summary>What the coming statements stand for.</summary>
    public TextSpan Source { get; set; }

    public string NewLabel() => $"L{++_labels}";

    public void Label(string label) => _lines.Add(($"{label}: ;", 0));

    public void Add(string code) => _lines.Add((code, file.Locate(Source.Start).Line));

    /// <summary>Adds a statement that a debugger does not stop at.</summary>
    public void Hidden(string code) => _lines.Add((code, 0));

    /// <returns>The value of <c>Pc</c> that leads to a label, after some statements.</returns>
    public int ResumeAt(string label, string first = "")
    {
        Resumptions.Add($"{first}goto {label};");
        return Resumptions.Count;
    }

    /// <summary>Adds a statement that may end the action, given the assignment to <c>Pc</c> that makes the next begin after it.</summary>
    public void Suspend(Func<string, string> statement)
    {
        var label = NewLabel();
        Add(statement($"t.Pc = {ResumeAt(label)};"));
        Label(label);
    }

    public void WriteTo(CodeWriter code)
    {
        var last = -1;
        foreach (var (text, line) in _lines)
        {
            if (line > 0 || last != 0)
            {
                code.SourceLine(file.Path, last = line);
            }

            code.Line(text);
        }
    }
}

/// <summary>
/// The fields of a frame that keep what an action has computed for a later one. Each is zeroed when its command ends,
/// so that what a process no longer needs does not tell the model checker's states apart.
/// </summary>
internal sealed class Temporaries
{
    private readonly List<Temporary> _inUse = [];

    public List<Temporary> All { get; } = [];

    public int Mark => _inUse.Count;

    /// <param name="type">Its C# type.</param>
    /// <param name="ports">How many ports it holds.</param>
    public string Take(string type, int ports = 0)
    {
        var taken = new HashSet<Temporary>(_inUse);
        var free = All.Find(item => item.Type == type && item.Ports == ports && !taken.Contains(item));
        _inUse.Add(free ?? new Temporary($"_t{All.Count}", type, ports));
        All.AddRange(free is null ? [_inUse[^1]] : []);
        return $"f.{_inUse[^1].Name}";
    }

    public string Take(LfType type) => Take(LfNames.Of(type), type.IsPort ? (int)type.Size / Giotto.Lf.LfFacts.PortSize : 0);

    /// <summary>Frees those that were taken since a mark.</summary>
    /// <returns>The statements that zero them.</returns>
    public string Release(int mark)
    {
        var statements = string.Concat(_inUse.Skip(mark).Select(item => $"f.{item.Name} = default; "));
        _inUse.RemoveRange(mark, _inUse.Count - mark);
        return statements.TrimEnd();
    }
}

internal sealed record Temporary(string Name, string Type, int Ports);
