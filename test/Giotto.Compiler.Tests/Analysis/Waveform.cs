namespace Giotto.Compiler.Tests.Analysis;

/// <summary>A value change dump as GTKWave has understood it: converted to its own format, and back.</summary>
internal sealed class Waveform
{
    private readonly string[] _lines;

    public Waveform(string path)
    {
        OtherProgram.Call(Needs.Program("vcd2fst", package: "gtkwave"), path, $"{path}.fst");
        _lines = Lines.Of(OtherProgram.Call(Needs.Program("fst2vcd", package: "gtkwave"), $"{path}.fst"));
    }

    /// <summary>The type and the width of the first signal of this name.</summary>
    public string TypeOf(string name) => string.Join(' ', Declaration(name)[1..3]);

    /// <summary>The changes of the first signal of this name, as in <c>#0=1 #20=0</c>.</summary>
    public string Changes(string name)
    {
        var id = Declaration(name)[3];
        bool IsOfSignal(string line) => line[0] is 'r' or 's' or 'b'
            ? line.EndsWith($" {id}", StringComparison.Ordinal)
            : line[0] is '0' or '1' && line[1..] == id;

        var time = "";
        return string.Join(' ', _lines.SkipWhile(line => line != "$enddefinitions $end")
            .Select(line => (Time: time = line[0] == '#' ? line : time, Line: line))
            .Where(item => IsOfSignal(item.Line))
            .Select(item => $"{item.Time}={item.Line[..^id.Length].Trim()}"));
    }

    private string[] Declaration(string name) =>
        _lines.Select(line => line.Split(' ')).First(words => words is ["$var", ..] && words[4] == name);
}
