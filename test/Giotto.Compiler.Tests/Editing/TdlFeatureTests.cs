namespace Giotto.Compiler.Tests.Editing;

/// <summary>Hover, completion, navigation and renaming, in an app and the library that it references.</summary>
[TestClass]
public sealed class TdlFeatureTests
{
    private const string Plant = "app/Plant.tdl";
    private const string Pump = "lib/Pump.tdl";
    private const string Zone = "app/Zone.tdl";

    private static readonly string Files = $$"""
        //// lib/Lib.csproj
        {{Editor.Project}}
        //// lib/Pump.tdl
        module parts.Pump {
          public const rated = 3; const secret = 1;
          public task run { output double flow; state int age; uses run(run.flow, age); }
          start mode on [10ms] { task [1] run(); }
        }
        //// app/App.csproj
        {{Editor.Referencing("../lib/Lib.csproj")}}
        //// app/Zone.tdl
        template Zone {
          parameter int channel; int cycle = 1s;
          input double wanted;
          public sensor double heat;
          task hold { input double wanted; uses hold(wanted); }
          start mode m [period=cycle] { task [2] hold(wanted); }
        }
        //// app/Plant.tdl
        module Plant {
          import parts.Pump; Zone as Room;
          const tick = 100ms;
          type Gear; Real = double;
          sensor double level uses readLevel;
          actuator Real valve := 0 uses Io.write; Gear gear := Gear.Low;
          task control [wcet=2ms] { input double level; output double open; uses control(level, open); }
          task log { uses log(); }
          instance a = Room(channel = 0, wanted = level); b = Room(channel = 1, wanted = a.heat);
                   c = Room(channel = 2, cycle = 250ms, wanted = Pump.run.flow);
          start mode fill [period=tick] {
            actuator [freq=5, offset=3ms] valve := control.open;
            task [freq=5, let=3ms] control(level); [1, background] log();
            mode [1] if isFull(level) then drain { open := 0; }
          }
          mode drain [1s] { task [30] control { level := Pump.run.flow; } mode [4, abort] if level < 1 then fill; }
        }
        //// app/Plant.cs
        namespace App;
        enum Gear { Low, High }
        class Base { protected double ReadLevel() => 0; }
        partial class Plant : Base
        {
            static void Control(double level, ref double open) { }
            bool IsFull(double level) => level > 1 && Current == Mode.Drain;
        }
        partial class Zone(int channel);
        static class Io { public static void Write(double value) { } }
        class Other { void Control() { } }
        """;

    [TestMethod]
    [DataRow(Plant, "control(le¦vel); [1", "sensor double Plant.level")]
    [DataRow(Plant, "control(le¦vel, open)", "input double Plant.control.level")]
    [DataRow(Plant, "= Pump.run.fl¦ow)", "output double parts.Pump.run.flow")]
    [DataRow(Plant, "period=ti¦ck", "const Plant.tick = 100000")]
    [DataRow(Plant, "mode fi¦ll", "Its period is 100 ms.")]
    [DataRow(Plant, "[freq=5, le¦t", "Released **every 20 ms** in mode `fill`, first at its entry. Its outputs appear 3 ms later.")]
    [DataRow(Plant, "¦[freq=5, offset", "Set **every 20 ms** in mode `fill`, first 3 ms after its entry.")]
    [DataRow(Plant, "background] lo¦g", "**every 100 ms** in mode `fill`, first at its entry. It has no LET")]
    [DataRow(Plant, "[4¦, abort]", "Tested **every 250 ms** in mode `drain`, first 250 ms after its entry. A switch cancels")]
    [DataRow(Plant, "task con¦trol", "3 ms later.\n\nReleased **every 33.333 ms or 33.334 ms** in mode `drain`")]
    [DataRow(Zone, "[¦2]", "`Plant.a` and `Plant.b`: Released **every 500 ms**")]
    [DataRow(Zone, "[¦2]", "`Plant.c`: Released **every 125 ms**")]
    public void HoverGivesTypesAndRealTimes(string file, string piece, string says)
    {
        using var editor = new Editor(Files);
        Assert.Contains(says, $"{editor.Ask("hover", file, piece)["result"]!["contents"]!["value"]}");
    }

    [TestMethod]
    public void HoverWorksBesideErrorsAndInventsNoTime()
    {
        using var editor = new Editor("");
        editor.Type("T.tdl", """
            template T {
              parameter int late;
              task t { uses f(); } task u { uses f(); } task v { uses f(); }
              start mode m [10ms] { task [1] gone(); [2] t(); [freq=5, offset=nothing] u(); }
              mode n [10ms] { task [freq=1, offset=late] v(); }
            }
            """);
        Assert.Contains("every 5 ms", $"{editor.Ask("hover", "T.tdl", "[¦2]")["result"]}");
        Assert.IsNull(editor.Ask("hover", "T.tdl", "[fr¦eq=5")["result"]);
        Assert.Contains("depends on the arguments", $"{editor.Ask("hover", "T.tdl", "[fr¦eq=1")["result"]}");
    }

    [TestMethod]
    [DataRow("control(le¦vel); [1", "app/Plant.tdl: sensor double «level» uses readLevel;")]
    [DataRow("= Pump.run.flow¦)", "lib/Pump.tdl: public task run { output double «flow»; state int age; uses run(run.flow, age); }")]
    [DataRow("= ¦Pump.run.flow)", "lib/Pump.tdl: module parts.«Pump» {")]
    [DataRow("cy¦cle = 250ms", "app/Zone.tdl: parameter int channel; int «cycle» = 1s;")]
    [DataRow("uses con¦trol", "app/Plant.cs: static void «Control»(double level, ref double open) { }")]
    [DataRow("uses read¦Level", "app/Plant.cs: class Base { protected double «ReadLevel»() => 0; }")]
    [DataRow("Io.wr¦ite", "app/Plant.cs: static class Io { public static void «Write»(double value) { } }")]
    [DataRow("is¦Full", "app/Plant.cs: bool «IsFull»(double level) => level > 1 && Current == Mode.Drain;")]
    [DataRow("type Ge¦ar", "app/Plant.cs: enum «Gear» { Low, High }")]
    [DataRow("Gear.Lo¦w", "app/Plant.cs: enum Gear { «Low», High }")]
    [DataRow("module Pla¦nt", "app/Plant.cs: partial class «Plant» : Base")]
    [DataRow("uses lo¦g", "")]
    public void DefinitionsAreFoundInTdlAndInCSharp(string piece, string expected)
    {
        using var editor = new Editor(Files);
        Assert.AreEqual(expected, string.Join('\n', editor.Locations("definition", Plant, piece)));
    }

    [TestMethod]
    public void ReferencesReachTheProjectsThatUseALibrary()
    {
        using var editor = new Editor(Files);
        Lines.AreEqual(
            """
            lib/Pump.tdl: public task run { output double «flow»; state int age; uses run(run.flow, age); }
            lib/Pump.tdl: public task run { output double flow; state int age; uses run(run.«flow», age); }
            app/Plant.tdl: c = Room(channel = 2, cycle = 250ms, wanted = Pump.run.«flow»);
            app/Plant.tdl: mode drain [1s] { task [30] control { level := Pump.run.«flow»; } mode [4, abort] if level < 1 then fill; }
            """,
            editor.Locations("references", Pump, "double fl¦ow"));
    }

    [TestMethod]
    [DataRow(Plant, "double op¦en", "Plant.tdl: double X;|level, X)|control.X;|{ X := 0")]
    [DataRow(Plant, "input double le¦vel", "Plant.tdl: double X; output|control(X, open|{ X := Pump")]
    [DataRow(Plant, "as Ro¦om", "Plant.tdl: as X;|a = X(|b = X(|c = X(")]
    [DataRow(Plant, "then dr¦ain", "Plant.tdl: then X {|mode X [")]
    [DataRow(Zone, "int cy¦cle", "Plant.tdl: 2, X = 250ms", "Zone.tdl: int X =|period=X]")]
    [DataRow(Pump, "task r¦un", "Plant.tdl: Pump.X.flow)|Pump.X.flow;", "Pump.tdl: task X {|run(X.flow|[1] X()")]
    [DataRow(Pump, "parts.Pu¦mp", "Plant.tdl: parts.X;|X.run.flow)|X.run.flow;", "Pump.tdl: parts.X {")]
    public void RenamingChangesExactlyTheUsesOfOneName(string file, string piece, params string[] expected)
    {
        using var editor = new Editor(Files);
        var changes = editor.Ask("rename", file, piece, "X")["result"]!["changes"]!.AsObject()
            .ToDictionary(change => Editor.NameOf(change.Key), change => change.Value!);
        Assert.HasCount(expected.Length, changes);
        foreach (var (name, pieces) in expected.Select(line => line.Split(": ", 2)).Select(parts => (parts[0], parts[1].Split('|'))))
        {
            var (path, edits) = changes.Single(change => change.Key.EndsWith(name, StringComparison.Ordinal));
            Assert.HasCount(pieces.Length, edits.AsArray());
            Array.ForEach(pieces, renamed => Assert.Contains(renamed, Editor.Apply(editor.TextOf(path), edits)));
        }
    }

    [TestMethod]
    [DataRow(Plant, "task lo¦g", "control", "'control' would give an error in Plant.tdl, line 8")]
    [DataRow(Pump, "parts.Pu¦mp", "level", "'level' would give an error in Plant.tdl")]
    [DataRow(Plant, "Re¦al =", "double", "'double' would change what another name means")]
    [DataRow(Plant, "task lo¦g", "mode", "'mode' is a keyword.")]
    [DataRow(Plant, "task lo¦g", "a b", "'a b' is no name.")]
    [DataRow(Plant, "task lo¦g", "", "'' is no name.")]
    [DataRow(Plant, "uses lo¦g", "x", "Only names that TDL declares")]
    [DataRow(Plant, "sensor dou¦ble", "x", "Only names that TDL declares")]
    [DataRow(Plant, "type Ge¦ar", "x", "'Gear' finds the C# type 'Gear' by its name.")]
    [DataRow(Plant, "module Pla¦nt", "x", "'Plant' finds the C# class 'Plant' by its name.")]
    [DataRow(Zone, "int chan¦nel", "x", "the C# constructor's parameter 'channel'")]
    public void ARenameThatWouldClashOrBreakIsRefused(string file, string piece, string name, string says)
    {
        using var editor = new Editor(Files);
        Assert.Contains(says, $"{editor.Ask("rename", file, piece, name)["error"]?["message"]}");
    }

    [TestMethod]
    public void RenamingSaysWhatHappensToCSharpAndWaitsForErrors()
    {
        using var editor = new Editor(Files);
        editor.Ask("rename", Plant, "mode dr¦ain", "empty");
        var advice = $"{editor.Client.Notices.Single(notice => $"{notice["method"]}" == "window/showMessage")["params"]!["message"]}";
        Assert.Contains("for 'drain' will be named 'Empty'", advice);
        Assert.EndsWith("Look at 'Drain' in 'Plant.cs'.", advice);
        editor.Type(Plant, editor.TextOf(Plant).Replace("level := Pump", "level = Pump", StringComparison.Ordinal));
        Assert.StartsWith("Correct the errors in Plant.tdl first.", $"{editor.Ask("rename", Pump, "double fl¦ow", "x")["error"]?["message"]}");
    }

    [TestMethod]
    [DataRow("import parts.Pump;", "import ¦", "Zone parts.Pump")]
    [DataRow("import parts.Pump;", "import parts.¦", "Pump")]
    [DataRow("tick = 100ms;", "tick = 100ms; x = Pump.¦", "rated")]
    [DataRow("sensor double level uses readLevel;", "sensor ¦", "Gear Real boolean byte char double float int long short string")]
    [DataRow("uses readLevel;", "¦", "uses")]
    [DataRow("uses Io.write;", "uses Io.¦", "write")]
    [DataRow("Gear.Low;", "Gear.¦", "High Low")]
    [DataRow("[wcet=2ms]", "[wcet=2ms, ¦", "exception overrun")]
    [DataRow("[wcet=2ms]", "[overrun=¦]", "skip stop wait")]
    [DataRow("uses control(level, open);", "uses co¦", "control isFull readLevel")]
    [DataRow("uses control(level, open);", "uses control(level, ¦", "level open")]
    [DataRow("task log {", "public ¦", "actuator const sensor task type")]
    [DataRow("c = Room(", "c = ¦", "Room")]
    [DataRow("cycle = 250ms,", "¦", "cycle wanted")]
    [DataRow("[period=tick]", "[period=¦]", "Pump tick")]
    [DataRow("valve := control.open;", "¦", "gear if valve")]
    [DataRow("control.open;", "control.¦", "open")]
    [DataRow("control.open;", "Pump.run.¦", "flow")]
    [DataRow("control.open;", "a.¦", "heat")]
    [DataRow("[1, background] log();", "[1] l¦", "control if log")]
    [DataRow("[1, background] log();", "[1, ¦", "background freq let offset")]
    [DataRow("control(level); [1", "control(¦); [1", "Gear Pump a b c control false level tick true")]
    [DataRow("then drain {", "¦", "then")]
    [DataRow("then drain {", "then ¦ {", "drain")]
    [DataRow("{ open := 0; }", "{ ¦ }", "control gear valve")]
    [DataRow("level := Pump.run.flow; }", "¦ }", "level")]
    [DataRow("const tick", "// con¦", "")]
    [DataRow("100ms", "'a ¦", "")]
    [DataRow("100ms", "100m¦", "")]
    public void CompletionOffersWhatFitsInHalfTypedText(string old, string typed, string expected)
    {
        using var editor = new Editor(Files);
        var text = editor.TextOf(Plant).Replace(old, typed, StringComparison.Ordinal);
        editor.Type(Plant, text.Replace("¦", "", StringComparison.Ordinal));
        var items = editor.Ask("completion", Plant, text)["result"]!.AsArray();
        Assert.AreEqual(expected, string.Join(' ', items.Select(item => $"{item!["label"]}").Order(StringComparer.Ordinal)));
    }
}
