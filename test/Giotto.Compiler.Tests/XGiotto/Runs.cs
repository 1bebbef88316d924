using Giotto.App;
using Giotto.Compiler.Tests.Support;
using Giotto.XGiotto;

namespace Giotto.Compiler.Tests.XGiotto;

internal static class Runs
{
    /// <summary>The trace of a simulation. <paramref name="inputs"/> are rows without the header.</summary>
    public static List<string> Trace(ModuleDefinition program, long end, IEnumerable<string> inputs)
    {
        using var folder = new TempFolder();
        List<string> rows = [];
        var options = new MachineOptions { InputsFile = folder.Write("in.csv", string.Join('\n', inputs.Prepend("time_us,kind,name,value"))) };
        options.Listeners.Add(row => rows.Add(row.ToString()));
        var machine = ProgramRun.Step([program], options);
        try
        {
            machine.StepUntil(end);
        }
        catch (GiottoException error)
        {
            rows.Add(error.Diagnostic);
        }

        machine.EndHere();
        return rows;
    }

    /// <summary>Runs a program named P for 100 ms. Events are given, and rows of one kind returned, as "1.5:A=3" with the time in ms.</summary>
    public static string Of(string source, string events = "", string kind = "output", bool allowsRaces = false)
    {
        var inputs = events.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(item => (item + "=").Split(':', '='))
            .Select(parts => $"{decimal.Parse(parts[0], System.Globalization.CultureInfo.InvariantCulture) * 1000:0},{(char.IsUpper(parts[1][0]) ? "event" : "sensor")},P.{parts[1]},{parts[2]}");
        var rows = Trace(new InterpretedProgram(Compile.Program(source, allowsRaces).Code), 100_000, inputs).Select(row => row.Split(',', 4));
        return string.Join(' ', rows.Where(row => row.Length < 4 || row[1] == kind || !char.IsDigit(row[0][0])).Select(row => char.IsDigit(row[0][0])
            ? FormattableString.Invariant($"{long.Parse(row[0], null) / 1000m}:{row[2][2..]}{(row[3].Length > 0 ? "=" : "")}{row[3]}")
            : string.Join(',', row)));
    }
}
