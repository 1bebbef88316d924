namespace Giotto.Tests;

/// <summary>Programs with any number of tasks, each of which reads its neighbour every 100 ms. Those in TDL call <see cref="Functions"/>.</summary>
internal static class LargePrograms
{
    public const string Functions = "static class Work { public static void Step(int i, ref int o) => o = i + 1; }";

    public static IReadOnlyList<(string Name, Func<int, IEnumerable<(string File, string Text)>> Write)> All { get; } =
    [
        ("TDL, one module", tasks => [("M0.tdl", Module(0, tasks))]),
        ("TDL, modules of ten", tasks => Enumerable.Range(0, tasks / 10).Select(index => ($"M{index}.tdl", Module(index, 10)))),
        ("xGiotto", tasks => [("P.xg", XGiotto(tasks))]),
        ("E machine", tasks => [("E.easm", EMachine(tasks))]),
        ("LF", tasks => Enumerable.Range(0, tasks / 10).Select(index => ($"L{index}.lf", Lf(index, 10)))),
    ];

    private static string Each(int count, Func<int, string> line) => string.Join('\n', Enumerable.Range(0, count).Select(line));

    private static string Module(int index, int tasks) => $$"""
        module M{{index}} { {{(index == 0 ? "" : $"import M{index - 1};")}}
          {{Each(tasks, task => $"public task t{task} [wcet=1us] {{ input int i; output int o; uses Work.step(i, o); }}")}}
          start mode m [100ms] { task {{Each(tasks, task => $"[1] t{task}({(task > 0 ? $"t{task - 1}" : index > 0 ? $"M{index - 1}.t9" : "t9")}.o);")}} }
        }
        """;

    private static string XGiotto(int tasks) => $$"""
        program P {
          port {{Each(tasks, task => $"int p{task};")}}
          {{Each(tasks, task => $"task t{task} [wcet=1us] (int i) output (int o) {{ o = i + 1; }}")}}
          { whenever [100] react { {{Each(tasks, task => $"release t{task}(p{(task + 1) % tasks})(p{task});")}} } until [100]; }
        }
        """;

    private static string EMachine(int tasks) => $"""
        {Each(tasks, task => $"internal int p{task}; function f{task} copies p{(task + 1) % tasks} to p{task}")}
        Again: psh(50)
        {Each(tasks, task => $"cal(clk)(f{task})(done)")}
        add(50); emp(clk)(Again:); pop; ret
        """;

    private static string Lf(int index, int tasks) => $"""
        MODULE L{index}; TYPE Link = [v(INT32)];
        {Each(tasks, task => $"PROCESS P{task}(p : Link); BEGIN WHILE TRUE DO p ! v({task}); TIME ! TIMEOUT(100) END END P{task};")}
        PORT p : Link; VAR n : INT32;
        BEGIN NEW(p); {Each(tasks, task => $"CREATE P{task}(p);")} WHILE TRUE DO p ? v(n) END END L{index}.
        """;
}
