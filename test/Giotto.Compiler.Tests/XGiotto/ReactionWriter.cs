namespace Giotto.Compiler.Tests.XGiotto;

/// <summary>Writes random xGiotto programs with the events A, B and C, and the sensor c.</summary>
/// <param name="random">The choices.</param>
/// <param name="isForRealTime">
/// If so, releases share two tasks that call <c>Work</c>, and the program also waits for overruns and completions.
/// If not, every release has an empty task of its own, so a trace tells which one it was.
/// </param>
internal sealed class ReactionWriter(Random random, bool isForRealTime)
{
    private int _tasks = isForRealTime ? 2 : 0;

    public string Program(string name, bool hasTimings) => hasTimings ? WithTimings(name) : WithScopes(name);

    private string WithTimings(string name)
    {
        var timings = string.Concat(Enumerable.Range(0, 3).Select(index => $"TIMING M{index}() {Timing(index, 1)}\n"));
        var main = Timing(-1, 1);
        var events = isForRealTime ? "bool Late AT overrun; bool Done;" : "";
        return $$"""
            PROGRAM {{name}} { PORT bool c; int p0; int p1; int p2;
            EVENT bool A; bool B; bool C; bool D WHEN A & (B | TIME); bool E WHEN D | C; {{events}}
            {{Tasks("TASK", "OUTPUT")}}{{timings}}{{main}} }
            """;
    }

    private string WithScopes(string name)
    {
        var main = Block(3);
        var events = isForRealTime ? "bool Late at overrun;" : "";
        return $$"""
            program {{name}} { port bool c; int p0; int p1; int p2; event bool A; bool B; bool C; {{events}}
            {{Tasks("task", "output")}}{{main}} }
            """;
    }

    private string Tasks(string task, string output) => string.Concat(Enumerable.Range(0, _tasks).Select(index =>
        isForRealTime
            ? $"{task} T{index}(int i) {output} (int o) {{ o = Work(i + (3 * o) + {index + 1}); }}\n"
            : $"{task} T{index}() {output} (int o) {{ }}\n"));

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Some(int least, int most, string separator, Func<string> write) =>
        string.Join(separator, Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => write()));

    private string Release() => isForRealTime
        ? $"T{random.Next(2)}(p{random.Next(3)})(p{random.Next(3)})"
        : $"T{_tasks++}()(p{random.Next(3)})";

    private string OrRealEvent(string usual, params string[] real) => isForRealTime && random.Next(8) == 0 ? Pick(real) : usual;

    // A task that an overrun both releases and terminates would overrun for ever, so only triggers wait for one.
    private string Wait(bool isTrigger = true)
    {
        var passive = Pick("", "", "remember", "forget", "asap");
        var awaited = Pick("A", "A", "B", "C", "2 A", "1 B", "time", "2 time", "5 time", "2", "3", "4");
        return $"{passive} [{(isTrigger ? OrRealEvent(awaited, "Late") : awaited)}]";
    }

    private string Reaction(int depth) =>
        Some(1, 2, Pick(" || ", " && "), () => $"react {Block(depth - 1)} until {Wait(isTrigger: false)}");

    private string Block(int depth) => "{ " + Some(1, 3, ";\n", () => BlockItem(depth)) + " }";

    private string BlockItem(int depth) => (depth == 0 ? 0 : random.Next(depth == 3 ? 1 : 0, 5)) switch
    {
        0 => $"{Pick("", "", "(c)", "(!c)")} release {Release()}",
        1 => $"{Pick("begin", "loop")} {Some(1, 2, "; ", () => Reaction(depth))} end",
        2 => $"{Pick("", "(c)")} when {Pick(Wait(), Wait(), "[now]")} {Reaction(depth)}",
        _ => $"whenever {Wait()} {Reaction(depth)}",
    };

    private string Count(bool isTrigger = true) =>
        $"[{OrRealEvent(Pick("A", "B", "2C", "D", "E", "2E", "", "2", "3"), isTrigger ? "Late" : "Done", "Done")}]";

    private string Timing(int index, int depth) =>
        "{ " + Some(index < 0 ? 2 : 1, 3, ";\n", () => TimingItem(index, depth)) + " }";

    private string TimingItem(int index, int depth) => random.Next(depth == 0 ? 3 : 6) switch
    {
        0 or 1 => Release() + Count(isTrigger: false) + OrRealEvent("", "[Done]"),
        2 => index < 2 && random.Next(3) == 0 ? $"[0]M{index + 1}()" : $"{Count()}M{random.Next(3)}()",
        3 => $"IF {Pick("c", "^A", "!^E & c", "^TIME")} {Timing(index, 0)} ELSE {Timing(index, 0)}",
        4 => $"WHENEVER {Count()} {Pick("", $"UNTIL {Count()}")} {Timing(index, 0)}",
        _ => $"DO {Timing(index, 0)} WHENEVER {Count()} {Pick("", $"UNTIL {Count()}")}",
    };
}
