namespace Giotto.Compiler.Tests.Lf;

/// <summary>
/// The one way in which a random program can fail. With two, the nearest would depend on the size of a step.
/// </summary>
public enum Hazard
{
    /// <summary>A process may wait for ever.</summary>
    Waiting,

    /// <summary>An assertion depends on who meets whom.</summary>
    Messages,

    /// <summary>An assertion depends on whether a port is read before or after it gets another channel.</summary>
    SecondChannel,

    /// <summary>An assertion depends on the order of accesses to a cell of the device.</summary>
    DeviceMemory,

    /// <summary>A port may be read before it has a channel.</summary>
    LateChannel,
}

/// <summary>Writes LF modules whose processes talk on two shared ports.</summary>
internal sealed class ConcurrentPrograms(Hazard hazard, Random random)
{
    private readonly string _idle = hazard == Hazard.Waiting ? "" : "(*$IDLE*) ";

    public string Generate(string name)
    {
        var count = random.Next(2, 4);
        var processes = Enumerable.Range(0, count).Select(Process);
        var creations = Enumerable.Range(0, count).Select(index => $"CREATE P{index}({Own(index)})");
        return $"""
            MODULE {name}; TYPE Line = [v(INT32)]; PORT p, q : Line;
            PROCESS Turn(x : INT32) : INT32; BEGIN RETURN 2 - x END Turn;
            PROCESS Once(to : Line; x : INT32); BEGIN {_idle}to ! v(x) END Once;
            {string.Join('\n', processes)}
            BEGIN NEW(p); {(hazard == Hazard.LateChannel ? "" : "NEW(q); ")}{string.Join("; ", creations)} END {name}.
            """;
    }

    private string Own(int process) => process % 2 == 0 || hazard == Hazard.LateChannel ? "p" : "q";

    private string Process(int index)
    {
        // What races comes in few commands, or else the fault would nearly always be reached in some other way too.
        var most = hazard is Hazard.Waiting or Hazard.Messages ? 3 : 1;
        List<string> commands = [.. Enumerable.Range(0, random.Next(most / 3, most + 1)).Select(_ => Command(depth: 1))];
        commands.InsertRange(random.Next(commands.Count + 1), Racing(index));
        if (hazard is not (Hazard.Waiting or Hazard.LateChannel))
        {
            commands.Add($"ASSERT(x # {(hazard == Hazard.Messages ? random.Next(1, 3) : 7)})");
        }

        return $"PROCESS P{index}(own : Line); VAR x, i : INT32; cell : INT32 AT 8; "
            + $"BEGIN {string.Join("; ", commands)} END P{index};";
    }

    // Only a race brings the value 7 about.
    private string[] Racing(int process) => (hazard, process) switch
    {
        (Hazard.SecondChannel, 0) => [$"{_idle}q ? v(x)"],
        (Hazard.SecondChannel, 1) => ["NEW(q)", $"{_idle}q ! v(7)"],
        (Hazard.DeviceMemory, 0) => ["cell := 7", "cell := 0"],
        (Hazard.DeviceMemory, 1) => [Pick("x := cell", "x := cell + 1")],
        (Hazard.LateChannel, 0) => ["NEW(q)", $"{_idle}p ! v(0)"],
        (Hazard.LateChannel, 1) => [$"{_idle}p ? v(x)", $"{_idle}q ! v(0)"],
        _ => [],
    };

    private string Command(int depth) => random.Next(depth > 0 ? 12 : 9) switch
    {
        0 or 1 => $"{_idle}{Port()} ! v((x + 1) MOD 3)",
        2 or 3 => $"{_idle}{Port()} ? v(x)",
        4 => $"{_idle}SELECT {Guard()} {Guard()} END",
        5 => "x := 1",
        6 => "TIME ! TIMEOUT(1)",
        7 => Pick("NEW(q)", "x := Turn(x)"),
        8 => $"CREATE Once({Port()}, x)",
        9 => $"IF x = {random.Next(2)} THEN {Command(0)} ELSE {Command(0)} END",
        _ => $"i := 0; WHILE i < 2 DO {Command(0)}; INC(i) END",
    };

    private string Guard() => random.Next(3) switch
    {
        0 => $"WHEN {Port()} ! v(x) & x < {random.Next(1, 4)} THEN x := 0",
        1 => $"WHEN {Port()} ? v(x) & x # {random.Next(3)} THEN",
        _ => $"WHEN {Port()} ? v(x) THEN",
    };

    private string Port() => Pick("p", "q", "own");

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];
}
