using System.Text.RegularExpressions;
using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

[TestClass]
public sealed partial class MistakeTests
{
    private const string Module = """
        module M {
          sensor int s uses read;
          actuator int heater;
          task t { input int a, b; uses work(a, b); }
          task idle { uses idle(); }
          start mode m [10ms] { task [1] if ready() then t(s, s); }
          mode lost [10] { }
        }
        """;

    private const string Code = """
        partial class M
        {
            int _seen;

            int Read() => _seen = Console.Read();
            void SetHeater(int power) { }
            void Work(int b, int a) => Thread.Sleep(_seen);
            static void Idle() { }
            bool Ready() => _seen > 0;
        }
        """;

    [TestMethod]
    [DataRow(false)]
    [DataRow(true)]
    public void WarningsAreSilencedAndPromotedOnlyByName(bool isAddedToAnotherSdk)
    {
        var home = new Workspace().Write("M.tdl", Module).Write("M.cs", Code);
        void Project(string properties)
        {
            home.Library("Lib.csproj", $"<TreatWarningsAsErrors>true</TreatWarningsAsErrors>{properties}");
            if (isAddedToAnotherSdk)
            {
                var added = $"""Sdk="Microsoft.NET.Sdk"><Sdk Name="Giotto.Sdk" Version="{Product.Version}" />""";
                home.Edit("Lib.csproj", $"""Sdk="Giotto.Sdk/{Product.Version}">""", added);
            }
        }

        Project("");
        var strict = home.Dotnet("build", "-warnaserror", "-p:WarningsNotAsErrors=CS0618").Succeeds();
        Assert.AreEqual("8001 8002 8003 8005 8101 8102 8103 8104 8105", Codes("warning", strict));

        Project("<WarningsAsErrors>$(WarningsAsErrors);GIO8002</WarningsAsErrors>");
        Configure(home, "error", global: "GIO8003", local: "GIO8001");
        Assert.AreEqual("8001 8002 8003", Codes("error", home.Dotnet("build", "--no-restore")));

        Project("<WarningsAsErrors>CS0618, GIO8101</WarningsAsErrors>");
        Configure(home, "error", global: "GIO8102", local: "GIO8103");
        var promoted = home.Dotnet("build", "--no-restore");
        Assert.AreEqual("8101 8102 8103", Codes("error", promoted), promoted.All);
        Assert.AreEqual("8001 8002 8003 8005 8104 8105", Codes("warning", promoted));

        // An .editorconfig cannot silence a warning in a timing file.
        Project("<NoWarn>$(NoWarn);GIO8002;GIO8101</NoWarn>");
        Configure(home, "none", global: "GIO8003 GIO8102", local: "GIO8001 GIO8103");
        home.Edit("M.tdl", "  actuator", "#pragma warning disable GIO8005\n  actuator")
            .Edit("M.cs", "    int Read", "#pragma warning disable GIO8104\n    int Read")
            .Edit("M.cs", "bool Ready", """[System.Diagnostics.CodeAnalysis.SuppressMessage("Giotto", "GIO8105")] bool Ready""");
        Assert.AreEqual("8001", Codes("warning", home.Dotnet("build", "--no-restore").Succeeds()));
    }

    [TestMethod]
    public void DotnetFormatMendsWhatTheBuildReportsOnce()
    {
        var home = new Workspace().Library("Lib.csproj")
            .Write("M.tdl", "module M { sensor int s uses read; actuator int a uses write; }")
            .Write("M.cs", "partial class M\n{\n    long Read() => 1;\n}\n");
        var build = home.Dotnet("build");
        Assert.AreEqual("3001 3002", Codes("error", build));
        Assert.DoesNotContain("GIO8106", build.All);

        home.Dotnet("format", "analyzers", "--no-restore", "--severity", "info", "--diagnostics", "GIO8106").Succeeds();
        home.Dotnet("build", "--no-restore").SucceedsWithoutMistakes();
    }

    private static void Configure(Workspace home, string severity, string global, string local)
    {
        string Set(string codes) => string.Concat(codes.Split(' ').Select(code => $"dotnet_diagnostic.{code}.severity = {severity}\n"));

        home.Write(".globalconfig", $"is_global = true\n{Set(global)}").Write(".editorconfig", $"root = true\n[*]\n{Set(local)}");
    }

    private static string Codes(string severity, Result build) => string.Join(' ', Report().Matches(build.All)
        .Where(match => match.Groups[1].Value == severity).Select(match => match.Groups[2].Value).Distinct().Order());

    [GeneratedRegex(@": (warning|error) GIO([38]\d{3})")]
    private static partial Regex Report();
}
