namespace Giotto.Compiler.Tests.Lf;

/// <summary>What a random driver has that may go wrong.</summary>
public enum Risk
{
    /// <summary>A field of a record that is copied from the device is an index.</summary>
    WholeRecord,

    /// <summary>The time that a wait has taken is used.</summary>
    Elapsed,

    /// <summary>The time that several time-outs take side by side is used.</summary>
    Overlap,

    /// <summary>Processes in a ring may all wait for each other.</summary>
    Ring,
}

/// <summary>
/// Writes LF modules with one risk among correct uses of the others. Each prints <c>done</c> unless it traps or sticks,
/// given interrupts on line 1 and a device whose bytes are within <see cref="MostByte"/>.
/// </summary>
internal sealed class DriverPrograms(Risk risk, Random random)
{
    public const int MostByte = 3;

    /// <summary>Some of them sleep so long first, and then work across the wrap of the clock.</summary>
    public const int Late = int.MaxValue - 6;

    public (string Source, bool IsLate) Generate(string name)
    {
        var isLate = random.Next(3) == 0;
        var parts = Enum.GetValues<Risk>().Where(part => part == risk || random.Next(2) == 0).ToArray();
        random.Shuffle(parts);
        var source = $"""
            MODULE {name}; IMPORT Out, SYSTEM;
            TYPE Pair = RECORD a, b : UINT8 END; Chip = RECORD id : UINT8; pairs : ARRAY 2 OF Pair END;
              Mark = RECORD id : UINT8; at : INT32 END; Line = [go, mark(Mark)];
            PORT ring : ARRAY 3 OF Line; line : Line;
            VAR chip : Chip AT 40; copy : Chip; pair : Pair; mark : Mark; t, u, n : INT32; small : INT8;
              slots : ARRAY {MostByte + 1} OF BOOLEAN;
            (*$RANGE 42 = 0..{MostByte} *) (*$RANGE 43 = 0..{MostByte} *)
            PROCESS Now() : INT32; VAR t : INT32; BEGIN TIME ? NOW(t); RETURN t END Now;
            PROCESS Nap(ticks : INT32); BEGIN TIME ! TIMEOUT(ticks) END Nap;
            PROCESS Naps(a, b : INT32); BEGIN CREATE Nap(a); CREATE Nap(b) END Naps;
            PROCESS Stamp; VAR m : Mark; BEGIN m.at := Now(); line ! mark(m) END Stamp;
            PROCESS Pass(i : INT32); BEGIN ring[i] ? go; ring[i + 1] ! go END Pass;
            PROCESS Serve; BEGIN WHILE TRUE DO SYSTEM.Int2 ? interrupt END END Serve;
            PROCESS Blink; BEGIN WHILE TRUE DO Nap(4) END END Blink;
            BEGIN
              {(isLate ? $"Nap({Late});" : "")}
              NEW(line); NEW(ring[0]); NEW(ring[1]); NEW(ring[2]); CREATE {Pick("Serve", "Blink")};
              {string.Join(";\n  ", parts.Select(Part))};
              Out.String("done")
            END {name}.
            """;
        return (source, isLate);
    }

    private string Part(Risk part)
    {
        var mayFail = part == risk && random.Next(3) > 0;
        return part switch
        {
            Risk.WholeRecord => Pick("copy := chip; pair := copy.pairs[0]", "pair := chip.pairs[0]")
                + $"; slots[pair.b + {(mayFail ? 1 : 0)}] := FALSE",
            Risk.Elapsed => Measured(mayFail || random.Next(2) == 0 ? "SYSTEM.Int1 ? interrupt" : "Nap(9)")
                + (mayFail ? Use(random.Next(3, 30)) : "; IF n > 5 THEN PORTOUT(1, 1) END"),
            Risk.Overlap => Overlap(random.Next(1, 9), random.Next(1, 9), mayFail),
            _ => "CREATE Pass(0); CREATE Pass(1); "
                + (mayFail ? Pick("ring[2] ? go; ring[0] ! go", "ring[1] ! go; ring[2] ? go; ring[2] ? go")
                    : "ring[0] ! go; ring[2] ? go"),
        };
    }

    private string Overlap(int first, int second, bool mayFail) => Measured($"Naps({first}, {second})")
        + (mayFail ? Pick($"; ASSERT(n >= {first + second})", Use(random.Next(1, 9))) : Use(Math.Max(first, second)));

    // Leaves in n how long a command takes.
    private string Measured(string command) => Pick(
        $"TIME ? NOW(t); {command}; TIME ? NOW(u); n := u - t",
        $"t := Now() + 10; {command}; n := Now() - (t - 10)",
        $"CREATE Stamp; line ? mark(mark); {command}; n := Now() - mark.at");

    // Goes wrong if n is above a limit.
    private string Use(int most) => "; " + Pick(
        $"ASSERT(n <= {most})",
        $"small := INT8(n + {sbyte.MaxValue - most})",
        $"slots[{MostByte} + n DIV {most + 1}] := FALSE",
        $"IF n > {most} THEN line ? go END");

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];
}
