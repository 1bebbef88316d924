using Giotto.Compiler.Tests.Support;
using Giotto.ECode;

namespace Giotto.Compiler.Tests;

/// <summary>Safe values, the attributes of tasks and the built-in guards, from the text to the model.</summary>
[TestClass]
public sealed class FaultSyntaxTests
{
    private const string Watched = """
        //// Pump.tdl
        module Pump {
          sensor int level;
          task fill [exception=skip] { uses fill(); }
          start mode on [10ms] {
            task [1] if overrun(level) then fill();
            mode [1] if overrun(fill) then off; [1] if exception(fill) then off;
          }
          mode off [10ms] { }
        }
        //// Pump.cs
        namespace App;
        partial class Pump { void Fill() { } bool Overrun(int level) => level > 9; }
        """;

    [TestMethod]
    [DataRow("actuator int a := 0 safe -1 uses set;", "0", "-1")]
    [DataRow("actuator int a := 0\nsafe\n7\nuses set;", "0", "7")]
    [DataRow("actuator int a := 2 s safe 3ms;", "2000000", "3000")]
    [DataRow("actuator int a init first safe 4 uses set [a note];", null, "4")]
    [DataRow("actuator boolean a safe true", null, "true")]
    [DataRow("actuator string a := 'on' safe 'off';", "\"on\"", "\"off\"")]
    [DataRow("const low = 0.5; actuator float a safe low;", null, "0.5")]
    [DataRow("const safe = 3; actuator int a := safe safe safe uses safe;", "3", "3")]
    [DataRow("actuator int safe := 1 safe 2 uses safe;", "1", "2")]
    [DataRow("type safe = int; actuator safe a init safe safe 2;", null, "2")]
    public void ASafeValueReachesItsPort(string body, string? initial, string safe)
    {
        var port = Stored(body).Ports.Single();
        Assert.AreEqual(initial, port.Initial?.ToString());
        Assert.AreEqual(safe, port.Safe?.ToString());
    }

    [TestMethod]
    public void SafeInEveryRoleAtOnceIsOnlyANameDeclaredTwice()
    {
        var result = Compile.Tdl("module M { const safe = 1; actuator int safe := safe safe safe uses safe; }");
        Assert.AreEqual("GIO2002", result.Diagnostics.Single().Problem.Code);
    }

    [TestMethod]
    public void AModuleThatComesLaterMayGiveTheConstants()
    {
        var result = Compile.Tdl(
            "module A { import Y; Z; actuator int a safe Y.off; task t [overrun=skip, wcet=Z.time] { uses f(); } }",
            "module Y { public const off = 8; }",
            "module Z { public const time = 2ms; }");
        Assert.IsEmpty(result.Diagnostics);
        Assert.AreEqual(new IntegerValue(8), result.Modules[0].Code.Ports[0].Safe);
        Assert.AreEqual(2_000, result.Modules[0].Code.Tasks[0].Wcet);
    }

    [TestMethod]
    [DataRow("[wcet=1ms, overrun=skip, exception=skip]", "1000 Skip True")]
    [DataRow("[5, overrun=wait]", "5 Wait False")]
    [DataRow("[overrun=stop]", "-1 Stop False")]
    [DataRow("[exception=skip, wcet=2]", "2 Default True")]
    [DataRow("[overrun=wait, exception=stop]", "-1 Wait False")]
    [DataRow("[skip, overrun=skip]", "7 Skip False")]
    public void AttributesReachTheirTask(string attributes, string expected)
    {
        var task = Stored($"const skip = 7; task t {attributes} {{ uses f(); }}").Tasks.Single();
        Assert.AreEqual(expected, FormattableString.Invariant($"{task.Wcet} {task.Overrun} {task.SkipsExceptions}"));
    }

    [TestMethod]
    public void ABuiltInGuardHasTheSlotOfItsActivity()
    {
        var module = Stored("""
            actuator int a;
            task first { uses f(); }
            task second [exception=skip] { output int o; uses g(o); }
            start mode m [100ms] {
              task [10] if overrun(second) then first(); [2] second();
              actuator [4] if exception(second) then a := second.o;
              mode [2] if overrun(first) then n;
            }
            mode n [1ms] { }
            """);
        var mode = module.Modes[0];
        TaskWatch? WatchOf(int guard) => module.Guards[guard].Watch;
        Assert.AreEqual(new TaskWatch(WatchKind.Overrun, 1, 10_000), WatchOf(mode.Invocations[0].Guard));
        Assert.AreEqual(new TaskWatch(WatchKind.Exception, 1, 25_000), WatchOf(mode.Updates[0].Guard));
        Assert.AreEqual(new TaskWatch(WatchKind.Overrun, 0, 50_000), WatchOf(mode.Switches[0].Guard));
    }

    [TestMethod]
    [DataRow("actuator int safe; int skip := 1 uses safe;")]
    [DataRow("const safe = 1; actuator int a := safe uses overrun;")]
    [DataRow("type safe = int; sensor safe exception; actuator safe a := 0;\nsafe b init safe;")]
    [DataRow("actuator int a := 0 uses set [safe 1];")]
    [DataRow("const overrun = 1; task t [overrun] { input int safe; uses skip(safe); [overrun=skip, exception=skip] }")]
    [DataRow("task safe [1] { output int safe := 0; uses safe(safe); } task skip [wcet=1] { uses exception(); }")]
    [DataRow("sensor int s; task t [1] { uses f(); } start mode m [5] { task [1] if overrun(s) then t(); }")]
    [DataRow("task t [1] { uses f(); } start mode m [5] { task [1] if exception() then t(); }")]
    [DataRow("task t [1] { output int t; uses f(); } start mode m [5] { task [1] if overrun(t.t, t.t) then t(); }")]
    public void TheNewWordsAreStillNames(string body) =>
        Assert.AreEqual("EC02", System.Text.Encoding.ASCII.GetString(Compile.Module($"module M {{ {body} }}").Bytes, 0, 4));

    [TestMethod]
    public void TheKeyStays()
    {
        var before = Stored("public actuator int a; public task t { output int o; uses f(o); }");
        var after = Stored("""
            public actuator int a safe 1;
            public task t [overrun=skip, exception=skip] { output int o; uses f(o); }
            start mode m [5] { task [1] if exception(t) then t(); }
            """);
        Assert.AreEqual(before.Key, after.Key);
    }

    [TestMethod]
    public void ALibraryWithSectionsIsImportedFromItsContract()
    {
        var library = Compile.Module("""
            module Lib {
              actuator int a safe 1;
              public task t [exception=skip] { output int o; uses f(o); }
              start mode m [5] { task [1] if exception(t) then t(); }
            }
            """);
        var contract = new Tdl.ReferencedModule(Tdl.TdlContract.Decode(Tdl.TdlContract.Encode(library.Code)), "Lib.dll");
        const string Client = "module C { import Lib; actuator int a; start mode m [5] { actuator [1] a := Lib.t.o; } }";
        var result = Tdl.TdlCompiler.Compile([Tdl.TdlCompiler.Parse(new Source.SourceFile("C.tdl", Client))], [contract]);
        Assert.IsEmpty(result.Diagnostics);
        Assert.AreEqual("EC02", System.Text.Encoding.ASCII.GetString(result.Modules.Single().Bytes, 0, 4));
    }

    [TestMethod]
    public void OnlyTheProgramsOwnGuardNeedsAFunction()
    {
        var project = new TestProject(Watched);
        Assert.IsEmpty(project.CompileTdl().Diagnostics);
        Assert.IsEmpty(project.BindingDiagnostics);
        Assert.IsEmpty(project.CSharpProblems());

        var lacking = new TestProject(Watched.Replace("bool Overrun", "bool Other", StringComparison.Ordinal));
        Assert.AreEqual(4, lacking.BindingDiagnostics.Single().Location.GetLineSpan().StartLinePosition.Line);
    }

    private static ECodeModule Stored(string body) => ECodeReader.Read(Compile.Module($"module M {{ {body} }}").Bytes);
}
