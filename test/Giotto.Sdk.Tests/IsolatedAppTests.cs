using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

/// <summary>The child enters before Main, in every form that an app can take.</summary>
[TestClass]
public sealed class IsolatedAppTests
{
    private const string Module = """
        module Gauge {
          parameter int gain = 1;
          sensor int level;
          actuator int shown := 0 safe -1 uses show;
          task scale { input int level, gain; output int scaled := 0; uses scale(level, gain, scaled); }
          start mode on [10ms] { task [1] scale(level, gain); actuator [1] shown := scale.scaled; }
        }
        """;

    // A worker thread uses a static field, for which a module initializer that has not returned would make it wait.
    private const string Code = """
        public partial class Gauge(TextWriter screen)
        {
            private static readonly int Offset = Environment.ProcessId > 0 ? 100 : 0;

            private static void Scale(int level, int gain, ref int scaled) => scaled = Offset + (level * gain);

            private void Show(int shown) => screen.WriteLine(shown);
        }
        """;

    private const string Main = """
        Console.WriteLine("main");
        var rows = 0;
        var code = GiottoApp.Run(args, options => options.SetUp(setup => setup.Use(Console.Out)).Listeners.Add(row => rows++));
        Console.WriteLine($"{rows > 0}");
        return code;
        """;

    private static readonly string[] Flags =
        ["--isolated", "--for", "20ms", "--set", "Gauge.gain=3", "--inputs", "in.csv", "--priority", "0"];

    [TestMethod]
    public void ItRunsFromTheProjectFromItsAssemblyAndAsASingleFile()
    {
        var home = Create(properties: "<AssemblyName>my app</AssemblyName>");
        Check(home.Dotnet(["run", "--", .. Flags]));
        Check(home.Dotnet(["bin/Debug/net10.0/my app.dll", "--simulate", .. Flags]));
        home.Dotnet("publish", "-p:PublishSingleFile=true", "--self-contained", "false", "-o", "single").Succeeds();
        Check(Product.Run(home.Root, home["single/my app"], Flags));
    }

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    public void AProjectForNativeAotRunsNativelyAndWithAJit()
    {
        Needs.Program("clang", package: "clang zlib1g-dev");
        var home = Create(properties: "<PublishAot>true</PublishAot><InvariantGlobalization>true</InvariantGlobalization>");
        home.Dotnet("publish", "-warnaserror", "-o", "native").Succeeds();
        Check(Product.Run(home.Root, home["native/App"], Flags));
        Check(home.Dotnet([Directory.GetFiles(home["bin"], "App.dll", SearchOption.AllDirectories).Single(), .. Flags]));
    }

    [TestMethod]
    public void AProcessThatCannotBeStartedAgainSaysWhy()
    {
        var home = Create(properties: "<StartupHookSupport>false</StartupHookSupport>");
        var app = home.Dotnet(["run", "--", .. Flags]);
        Assert.AreEqual((2, "main False"), (app.Exit, OutputOf(app)), app.All);
        Assert.Contains("GIO6020", app.Errors);
        Assert.Contains("<StartupHookSupport>true", app.Errors);

        var tool = Product.Run(
            home.Write("Idle.lf", "MODULE Idle; END Idle.").Root, Product.Tool, "run", "Idle.lf", "--isolated");
        Assert.AreEqual(2, tool.Exit, tool.All);
        Assert.Contains("GIO6020", tool.Errors);
    }

    private static Workspace Create(string properties) => new Workspace().App(properties: properties)
        .Write("Gauge.tdl", Module)
        .Write("Gauge.cs", Code)
        .Write("Program.cs", Main)
        .Write("in.csv", "time_us,kind,name,value\n0,sensor,Gauge.level,2\n10000,sensor,Gauge.level,5\n");

    private static void Check(Result app) =>
        Assert.AreEqual("main 0 106 115 -1 True", OutputOf(app.Succeeds()), app.All);

    // A restore may print something first.
    private static string OutputOf(Result app) => string.Join(' ', Lines.Of(app.Output).SkipWhile(line => line != "main"));
}
