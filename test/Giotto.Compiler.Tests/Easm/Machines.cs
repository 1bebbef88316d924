using Giotto.App;
using Giotto.Compiler.Easm;
using Giotto.Compiler.Source;
using Giotto.Easm;

namespace Giotto.Compiler.Tests.Easm;

internal static class Machines
{
    /// <summary>Assembles texts, in which <c>;</c> may stand for a line end, as the machines M, N and so on.</summary>
    public static List<EModule> Assemble(bool verifies, params string[] sources) => [.. sources.Select((text, index) =>
    {
        var result = EasmCompiler.Compile(new SourceFile($"{(char)('M' + index)}.easm", text), verifies);
        Assert.IsNotNull(result.Machine, $"{string.Join('\n', result.Diagnostics)}\n{text}");
        return result.Machine.Code;
    })];

    /// <summary>The rows of 100 ms, and then the fault if there is one. Inputs are given as "1.5:signal 2:port=3", with the time in ms.</summary>
    public static List<string> Trace(IEnumerable<EModule> machines, string inputs = "", Action<MachineOptions>? configure = null) =>
        Trace(machines.Select(code => new InterpretedMachine(code)), inputs, configure);

    public static List<string> Trace(IEnumerable<ModuleDefinition> modules, string inputs = "", Action<MachineOptions>? configure = null)
    {
        using var folder = new TempFolder();
        List<string> rows = [];
        var options = new MachineOptions { InputsFile = Inputs(folder, inputs), Listeners = { row => rows.Add(row.ToString()) } };
        configure?.Invoke(options);
        ProgramRun? machine = null;
        try
        {
            machine = ProgramRun.Step(modules, options);
            machine.StepUntil(100_000);
        }
        catch (GiottoException error)
        {
            rows.Add(error.Diagnostic);
        }

        machine?.EndHere();
        return rows;
    }

    public static string Inputs(TempFolder folder, string inputs) =>
        folder.Write("in.csv", string.Concat(inputs.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(item => item.Split(':', '=', '#') is var parts
            ? $"{decimal.Parse(parts[0], System.Globalization.CultureInfo.InvariantCulture) * 1000:0},{(item.Contains('=') ? "sensor" : "event")},"
                + $"{(parts[1].Contains('.') ? "" : "M.")}{parts[1]},{parts.ElementAtOrDefault(2)}\n"
            : "")
        .Prepend("time_us,kind,name,value\n")));

    /// <summary>Rows of some kinds as "1.5:name=value", without initial values and without the name of the machine M.</summary>
    public static string Brief(this IEnumerable<string> rows, string kinds = "call") => string.Join(' ', rows
        .Select(row => row.Split(',', 4))
        .Where(row => !char.IsDigit(row[0][0]) || (kinds.Contains(row[1], StringComparison.Ordinal) && row is not ["0", "actuator", _, "0"]))
        .Select(row => char.IsDigit(row[0][0])
            ? FormattableString.Invariant($"{long.Parse(row[0], null) / 1000m}:{row[2].Replace("M.", "")}{(row[3].Length > 0 ? "=" : "")}{row[3]}")
            : string.Join(',', row)));

    public static string Run(string source, string inputs = "", string kinds = "call") => Trace(Assemble(true, source), inputs).Brief(kinds);
}
