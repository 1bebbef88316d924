using Giotto.Compiler.Source;
using Giotto.Generators.Emitting;

namespace Giotto.Generators.Lf;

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
                code.SourceLine(last = line);
            }

            code.Line(text);
        }
    }
}
