using System.Globalization;
using System.Text.RegularExpressions;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests;

[TestClass]
public sealed class BindingTests
{
    private const string Library = """
        //// Geo.tdl
        module maps.Geo {
          public const period = 10ms;
          public type Other; Point;
          public task walk { output Point at; uses walk(at); }
          start mode m [period] { task [1] walk(); }
        }
        //// Geo.cs
        namespace Maps;
        public struct Other;
        public record struct Point(int X);
        partial class Geo { void Walk(ref Point at) => at.X++; }
        """;

    private const string Client = """
        //// Follower.tdl
        module Follower {
          import maps.Geo;
          actuator Geo.Point seen;
          start mode m [Geo.period] { actuator [1] seen := Geo.walk.at; }
        }
        //// Probe.cs
        public static class Probe
        {
            public static string Run()
            {
                using var run = Simulation.Start<App.Follower>();
                run.Advance(TimeSpan.FromMilliseconds(30));
                return $"{run.Module.Seen.X} {string.Join(",", GiottoApp.Modules.Select(module => module.Name))}";
            }
        }
        """;

    [TestMethod]
    [DataRow("counter", "App", "namespace App; partial class counter", "App.counter")]
    [DataRow("counter", "App", "namespace App; partial class Counter", "App.Counter")]
    [DataRow("my_counter", "App", "partial record MyCounter", "MyCounter")]
    [DataRow("Module", "", "sealed partial class Module", "Module")]
    [DataRow("System", "App", "namespace App; partial class System", "App.System")]
    [DataRow("Ports", "my-app", "namespace my_app; partial class Ports", "my_app.Ports")]
    [DataRow("Mode", "1st", "namespace _1st; partial class Mode", "_1st.Mode")]
    [DataRow("class", "event", "namespace @event; partial class @class", "@event.@class")]
    [DataRow("com.new.Pump", "App", "namespace com.@new; partial class Pump", "com.@new.Pump")]
    [DataRow("com.acme.pump", "App", "namespace Com.Acme; partial class Pump", "Com.Acme.Pump")]
    public void AwkwardNamesBind(string module, string rootNamespace, string declaration, string type)
    {
        var project = new TestProject(
            $$"""
            //// M.tdl
            module {{module}} {
              const link = 1; ports = 2; Ports = 3; _1 = 4; ToString = 5;
              sensor int in uses get_in; int _access;
              actuator int event; int Mode;
              task new { input int class; output int value := link; int NewOutputs; uses void(class, value); }
              start mode default [1ms] { task [1] new(in); actuator [1] event := new.value; }
              mode Default [1ms] { }
            }
            //// M.cs
            {{declaration}}
            {
                int Link => 0;
                int GetIn() => 20;
                static void @void(int input, ref int value) => value += input;
            }
            //// Probe.cs
            public static class Probe
            {
                public static string Run()
                {
                    using var run = Simulation.Start<{{type}}>();
                    run.Advance(TimeSpan.FromMilliseconds(2));
                    return $"{run.Module.Event} {run.Module.New.Value} {run.Module.Mode} " + {{type}}.link;
                }
            }
            """,
            rootNamespace);
        Assert.AreEqual("41 41 Default 1", project.Probe());
    }

    [TestMethod]
    [DataRow("System")]
    [DataRow("Giotto")]
    [DataRow("GiottoApp")]
    public void AModuleThatWouldHideANamespaceIsOneError(string module)
    {
        var project = new TestProject($"//// M.tdl\nmodule {module} {{ }}", rootNamespace: "");
        Assert.AreEqual("GIO3004", project.BindingDiagnostics.Single().Id);
        Assert.IsEmpty(project.CSharpProblems());
    }

    [TestMethod]
    [DataRow("B.tdl", "module MyPump { }")]
    [DataRow("B.xg", "program MyPump { }")]
    [DataRow("MyPump.easm", "ret")]
    [DataRow("B.lf", "MODULE MyPump; END MyPump.")]
    public void TwoModulesThatNeedOneClassAreOneError(string file, string text)
    {
        var project = new TestProject($"//// A.tdl\nmodule my_pump {{ }}\n//// {file}\n{text}");
        Assert.MatchesRegex("GIO3004: Module '(my_pump|MyPump)' .* the class of module '(my_pump|MyPump)'", project.BindingDiagnostics.Single().ToString());
        Assert.IsEmpty(project.CSharpProblems());
    }

    [TestMethod]
    public void GeneratedTypesDoNotHideTheUsers()
    {
        var project = new TestProject("""
            //// M.tdl
            module M { type Mode; sensor Mode gear uses read; start mode m [1ms] { } }
            //// M.cs
            namespace App;
            enum Mode { Park }
            class Ports { public static Mode Read() => Mode.Park; }
            partial class M { static Mode Read() => Ports.Read(); }
            """);
        Assert.HasCount(1, project.LoadModules());
    }

    [TestMethod]
    public void TheOfferedSignaturesCanBePasted()
    {
        var tdl = new Baseline("Glue", "Everything.case").Sources[0].Text.Replace("import io.Limits;", "").Replace("Limits.tripped", "tripped")
            .Replace("Limits.hit", "hit").Replace("  sensor\n", "  sensor boolean hit uses class;\n");
        var types = new SourceFile("Pose.cs", "namespace App; public struct Pose;");
        var offers = new TestProject([new("Arm.tdl", tdl), types]).BindingDiagnostics
            .Select(item => Regex.Replace(item.GetMessage(CultureInfo.InvariantCulture), "^.*namespace App: ", ""));
        var pasted = new SourceFile("Arm.cs", $"namespace App; partial class Arm {{ {string.Join('\n', offers)} }}");
        Assert.HasCount(1, new TestProject([new("Arm.tdl", tdl), types, pasted]).LoadModules());
    }

    [TestMethod]
    public void LanguageErrorsAreLeftToTheBuildTask()
    {
        var project = new TestProject("//// A.tdl\nmodule A { const c = ; }\n//// B.tdl\nmodule B { }");
        Assert.IsEmpty(project.BindingDiagnostics);
        Assert.Contains("partial class B", project.Generated("B.tdl.g.cs"));
    }

    [TestMethod]
    public void AProjectDoesNotCompileWithoutTheGenerator() =>
        Assert.Contains("GeneratorDidNotRun", new TestProject("").Input.GetDiagnostics().Single(item => item.Id == "CS8795").ToString());

    [TestMethod]
    public void ImportsReachIntoAReferenceAssembly() =>
        Assert.AreEqual("3 Follower,maps.Geo", new TestProject(Client, "App", new TestProject(Library)).Probe());

    [TestMethod]
    public void AnOpaqueTypeOfAnotherAssemblyMustBePublic()
    {
        var library = new TestProject(Library.Replace("public record struct", "record struct"));
        Assert.AreEqual("GIO3007", new TestProject(Client, "App", library).BindingDiagnostics.Single().Id);
    }

    [TestMethod]
    public void ALibrarySwappedForAnotherVersionIsRefusedByName()
    {
        var newer = new TestProject(Library.Replace("10ms", "20ms"));
        var modules = new TestProject(Client, "App", new TestProject(Library)).LoadModules(newer);
        var error = Assert.ThrowsExactly<GiottoException>(() => App.ProgramRun.Step(modules, new MachineOptions()));
        Assert.AreEqual("GIO4005", error.Code);
        Assert.Contains("Module 'Follower' is refused: it is stale, built against another version of 'maps.Geo'", error.Message);
    }

    [TestMethod]
    public void AnLfLibrarySwappedForAnotherVersionIsRefused()
    {
        static TestProject Limits(int most) => new($"//// L.lf\nMODULE L; CONST most* = {most}; END L.");
        var modules = new TestProject("//// M.lf\nMODULE M; IMPORT L, Out; BEGIN Out.Int(L.most) END M.", "App", Limits(1)).LoadModules(Limits(2));
        Assert.AreEqual(
            "GIO4005",
            Assert.ThrowsExactly<GiottoException>(() => App.ProgramRun.Step(modules, new MachineOptions())).Code);
    }

    [TestMethod]
    [DataRow("missing", "GIO4001")]
    [DataRow("cut", "GIO4002")]
    [DataRow("foreign", "GIO4003")]
    [DataRow("stale", "GIO4004")]
    [DataRow("flipped", "GIO4004")]
    public void BadECodeIsRefusedByName(string fault, string code)
    {
        const string Text = "module M { start mode m [5ms] { } }";
        var project = new TestProject($"//// M.tdl\n{Text}")
        {
            Tamper = (_, bytes) => fault switch
            {
                "cut" => bytes[..^3],
                "foreign" => Compile.Module("module Other { }").Bytes,
                "stale" => Compile.Module(Text.Replace("5ms", "6ms")).Bytes,
                "flipped" => [.. bytes[..^2], (byte)'n', 0],
                _ => null,
            },
        };
        var error = Assert.ThrowsExactly<GiottoException>(
            () => App.ProgramRun.Step(project.LoadModules(), new MachineOptions()));
        Assert.AreEqual(code, error.Code);
        Assert.StartsWith("'M.ecode'", error.Message);
    }

    [TestMethod]
    public void TwoModulesOfOneNameCannotRunTogether()
    {
        static IReadOnlyList<ModuleDefinition> Load() => new TestProject("//// M.tdl\nmodule M { }").LoadModules();

        Assert.AreEqual("GIO4006", Assert.ThrowsExactly<GiottoException>(() => new EMachine([.. Load(), .. Load()])).Code);
    }
}
