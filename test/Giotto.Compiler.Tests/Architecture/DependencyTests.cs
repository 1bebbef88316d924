using Giotto.Compiler.Source;
using Giotto.Compiler.Tests.Support;
using Microsoft.CodeAnalysis.CSharp;

namespace Giotto.Compiler.Tests.Architecture;

/// <summary>The checks of the architecture find what is planted in a small project.</summary>
[TestClass]
public sealed class DependencyTests
{
    private const string Targets = """
        namespace Same;
        public class Target { public static int Count; public static int Get() => 0; public class Inner; }
        public class Box<T>;
        public interface IFace;
        public enum Kind { One }
        public delegate void Callback();
        public class Trouble : Exception;
        public class MarkAttribute : Attribute;
        """;

    private static readonly (string Target, string Declaration)[] Uses =
    [
        ("Target", ": Target;"),
        ("IFace", ": IFace;"),
        ("Kind", "{ public Kind Field; }"),
        ("Callback", "{ public event Callback? Event { add { } remove { } } }"),
        ("Box`1", "{ public Box<int>? Property => null; }"),
        ("Target", "{ public void M(ref Target[] items) { } }"),
        ("Target", "{ public List<List<Target.Inner>>? M() => null; }"),
        ("Target", "{ public void M<T>() where T : Target { } }"),
        ("MarkAttribute", "{ [Mark] public void M() { } }"),
        ("Trouble", "{ public void M() { try { Console.Beep(); } catch (Trouble) { } } }"),
        ("Target", "{ public object M() => typeof(Target); }"),
        ("Target", "{ public bool M(object value) => value is Target; }"),
        ("Target", "{ public object M() => new Target[1]; }"),
        ("Target", "{ public object M() => Enumerable.Empty<Target>(); }"),
        ("Target", "{ public class Nested { public int M() => Target.Count; } }"),
        ("Target", "{ public Func<int> M() => Target.Get; }"),
        ("Target", "{ public Func<int> M() => () => Target.Get(); }"),
        ("Target", "{ public Func<Func<int>> M(int n) => () => () => n + Target.Count; }"),
        ("Target", "{ public Func<object, bool> M<T>() => value => value is Target or T; }"),
        ("Target", "{ public int M() { return Local(); int Local() => Target.Get(); } }"),
        ("Target", "{ public IEnumerable<int> M() { yield return Target.Get(); } }"),
        ("Target", "{ public async Task<int> M() { await Task.Yield(); return Target.Get(); } }"),
        ("Target", "{ public Func<Task<int>> M() => async () => { await Task.Yield(); return Target.Get(); }; }"),
        ("Target", "{ public async IAsyncEnumerable<int> M() { await Task.Yield(); yield return Target.Get(); } }"),
        ("Target", "{ public object M() { return Local(); IEnumerable<int> Local() { yield return Target.Get(); } } }"),
    ];

    [TestMethod]
    public void EveryWayToNameATypeIsFound()
    {
        var users = Uses.Select((use, index) => $"public class User{index} {use.Declaration}");
        var dependencies = Build(("Low/Targets.cs", Targets), ("Users.cs", $"namespace Same; {string.Join('\n', users)}"));
        var expected = Uses.Select((use, index) => $"Planted/User{index} names Planted/Low/{use.Target}").ToList();
        var found = dependencies.All.Select(dependency => dependency.ToString()).ToList();
        Assert.AreEqual("", string.Join('\n', Uses.Where((_, index) => !found.Contains(expected[index]))));
        Assert.HasCount(expected.Count, found);
    }

    [TestMethod]
    public void AFolderMayNameOnlyLowerRows()
    {
        var dependencies = Build(
            ("Top.cs", "class Top { public Left? A; public Floor? B; }"),
            ("Left/Left.cs", "class Left { public Deep? A; public Right? B; }"),
            ("Left/Below/Deep.cs", "class Deep { public Left? A; }"),
            ("Right/Right.cs", "class Right;"),
            ("Floor/Floor.cs", "class Floor { public Top? A; }"),
            ("Stray/Stray.cs", "class Stray;"));
        var layers = new Layers([""], ["Left", "Right"], ["Floor", "Gone"]);
        Lines.AreEqual(
            """
            'Stray' is in no row.
            'Gone' has no types.
            'Floor' may not name '': Planted/Floor/Floor names Planted/Top.
            'Left' may not name 'Right': Planted/Left/Left names Planted/Right/Right.
            """,
            layers.Violations(dependencies));
        Assert.ThrowsExactly<AssertFailedException>(() => layers.Check(dependencies));
    }

    [TestMethod]
    public void LanguagesMayMeetOnlyInTheTypesThatAssembleThem()
    {
        var dependencies = Build(
            ("FileCompiler.cs", "class FileCompiler { public Mode? A; public Process? B; }"),
            ("Tdl/Checking/Mode.cs", "class Mode { public Driver? A; public Token? B; public Process? C; }"),
            ("ECode/Driver.cs", "class Driver;"),
            ("Lf/Process.cs", "class Process { public FileCompiler? A; }"),
            ("Parsing/Token.cs", "class Token { public Driver? A; }"));
        Lines.AreEqual(
            """
            Planted/Lf/Process names Planted/FileCompiler
            Planted/Parsing/Token names Planted/ECode/Driver
            Planted/Tdl/Checking/Mode names Planted/Lf/Process
            """,
            SeparationTests.Violations(dependencies));
    }

    private static Dependencies Build(params (string Path, string Text)[] files)
    {
        using var folder = new TempFolder();
        foreach (var (path, text) in files)
        {
            folder.Write($"Planted/{path}", text);
        }

        var usings = new SourceFile(
            "More.cs",
            "global using System.Collections.Generic; global using System.Threading.Tasks;");
        var project = new TestProject([usings, .. files.Select(file => new SourceFile(file.Path, file.Text))]);
        var result = ((CSharpCompilation)project.Output).Emit(folder["Planted.dll"]);
        Assert.IsTrue(result.Success, string.Join('\n', result.Diagnostics));
        return new Dependencies((folder["Planted"], folder["Planted.dll"]));
    }
}
