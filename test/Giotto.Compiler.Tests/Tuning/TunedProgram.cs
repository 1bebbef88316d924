using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Giotto.Cli;

namespace Giotto.Compiler.Tests.Tuning;

/// <summary>Sources in a folder, and what <c>giotto tune</c> has made of them in another.</summary>
internal sealed partial class TunedProgram : IDisposable
{
    private readonly TempFolder _folder = new();

    /// <param name="sources">Each is saved under the name of its module.</param>
    public TunedProgram(params string[] sources) =>
        Array.ForEach(sources, text => _folder.Write($"in/{text.Split(' ')[1]}.tdl", text));

    public int Exit { get; private set; }

    public string Output { get; private set; } = "";

    public string Errors { get; private set; } = "";

    public bool IsCalledOptimal => Output.Contains("optimal", StringComparison.Ordinal);

    /// <summary>The column "After", in microseconds.</summary>
    public List<long> Printed => [.. Row().Matches(Output).Select(row => (long)(
        decimal.Parse(row.Groups[1].Value, CultureInfo.InvariantCulture)
        * (row.Groups[2].Value switch { "us" => 1, "ms" => 1_000, _ => 1_000_000 })))];

    public string this[string name] => _folder[name];

    /// <summary>A module M whose tasks t0, t1 and so on each read the one before, the first a sensor.</summary>
    /// <param name="period">Of its mode, in microseconds.</param>
    /// <param name="attributes">Those of each invocation.</param>
    /// <param name="wcet">Of each task, or null.</param>
    /// <param name="rest">What follows the invocations in the mode.</param>
    public static string Chain(long period, IEnumerable<string> attributes, string? wcet, string rest = "")
    {
        var tasks = attributes.Select((_, index) =>
            $"  public task t{index} {(wcet is null ? "" : $"[wcet={wcet}] ")}{{ input int i; output int o; uses f(i, o); }}\n");
        var calls = attributes.Select((text, index) => $"    [{text}] t{index}({(index == 0 ? "s" : $"t{index - 1}.o")});\n");
        return $"module M {{\n  sensor int s;\n  actuator int a;\n{string.Concat(tasks)}"
            + $"  start mode m [{period}us] {{ task\n{string.Concat(calls)}    {rest}\n  }}\n}}\n";
    }

    public static string ChainFlag(int tasks) =>
        "--chain " + string.Join(',', Enumerable.Range(0, tasks).Select(index => $"M.t{index}"));

    public TunedProgram With(string name, string text)
    {
        _folder.Write(name, text);
        return this;
    }

    /// <summary>Calls the tool. <c>@name</c> is a path in the folder.</summary>
    public TunedProgram Call(string command)
    {
        (Exit, Output, Errors) = Run(command);
        return this;
    }

    /// <summary>Tunes the folder 'in' into 'out', which must succeed.</summary>
    public TunedProgram Tune(string flags = "")
    {
        Call($"tune @in -o @out {flags}");
        Assert.AreEqual(0, Exit, Errors);
        return this;
    }

    public string Text(string module) => File.ReadAllText(_folder[$"out/{module}.tdl"]);

    /// <summary>What <c>giotto analyze</c> says of the result.</summary>
    public JsonNode Analyze(string flags = "", string files = "@out")
    {
        var (exit, output, errors) = Run($"analyze {files} --json {flags}");
        Assert.AreEqual(0, exit, errors);
        return JsonNode.Parse(output)!;
    }

    public string Verdicts(string flags = "", string files = "@out") =>
        string.Join(' ', Analyze(flags, files)["nodes"]!.AsArray().Select(node => node!["dispatcher"]!["verdict"]));

    /// <summary>An attribute of an activity in the start mode of the result's first module that has it.</summary>
    public long? Written(string activity, string key) => (long?)Analyze()["modules"]!.AsArray()
        .SelectMany(module => module!["modes"]!.AsArray().Take(1))
        .SelectMany(mode => mode!["activities"]!.AsArray())
        .First(item => $"{item!["name"]}" == activity)![key];

    public void Dispose() => _folder.Dispose();

    [GeneratedRegex(@"^(?:[\d.]+ \w+|none) +([\d.]+) (us|ms|s) +(?:\w+\.\w|to the)", RegexOptions.Multiline)]
    private static partial Regex Row();

    private (int Exit, string Output, string Errors) Run(string command)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        var words = command.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word[0] == '@' ? _folder[word[1..]] : word);
        return (Tool.Run([.. words], output, errors), output.ToString(), errors.ToString());
    }
}
