using System.Runtime.InteropServices;
using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

/// <summary>Projects that target another framework than .NET 10.</summary>
[TestClass]
public sealed class FrameworkTests
{
    private const string Program = """
        using App;
        using Microsoft.Extensions.DependencyInjection;
        using Microsoft.Extensions.Hosting;

        switch (args[0])
        {
            case "typed":
                using (var run = Simulation.Start<Store>())
                {
                    run.Ports().Given = new Box<double>(0.1 + 0.2);
                    run.Advance(TimeSpan.FromMilliseconds(1));
                    Console.WriteLine(FormattableString.Invariant($"{Environment.Version.Major} {run.Ports().Kept.Content}"));
                }

                return 0;
            case "hosted":
                var builder = Host.CreateApplicationBuilder();
                builder.Services.AddGiotto(GiottoApp.Modules).AddGiottoFlags(args[1..]);
                builder.Build().Run();
                return Environment.ExitCode;
            default:
                return GiottoApp.Run(args);
        }

        public readonly record struct Box<T>(T Content);

        public unsafe struct Raw
        {
            public fixed byte Bytes[2];
        }
        """;

    private const string Store = """
        module Store {
          type Crate; Raw;
          sensor Crate given; Raw raw;
          actuator Crate kept; Raw copy;
          start mode on [1ms] { actuator [1] kept := given; [1] copy := raw; }
        }
        """;

    private const string Inputs = """
        time_us,kind,name,value
        1000,sensor,counter.in,-1.5e-7
        1000,sensor,Store.given,{Content=2.5}
        1000,sensor,Store.raw,0x0aF1
        """;

    [TestMethod]
    public void AnAppRunsOnNet8AsItDoesOnNet10()
    {
        var home = new Workspace().Write("Program.cs", Program).Write("Store.tdl", Store).Write("in.csv", Inputs);
        home.Write("Usings.cs", "global using Crate = Box<double>;");
        FourLanguages.Sources.ToList().ForEach(source => home.Write(source.Name, source.Text));

        // With the runtime beside it, the app needs no installation of .NET 8.
        home.Write("App.csproj", $"""
            <Project Sdk="Giotto.Sdk/{Product.Version}">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFrameworks>net8.0;net10.0</TargetFrameworks>
                <SelfContained Condition="'$(TargetFramework)' == 'net8.0'">true</SelfContained>
                <RuntimeIdentifier>{RuntimeInformation.RuntimeIdentifier}</RuntimeIdentifier>
                <OutputPath>bin/</OutputPath>
                <AppendRuntimeIdentifierToOutputPath>false</AppendRuntimeIdentifierToOutputPath>
                <ImplicitUsings>enable</ImplicitUsings>
                <AllowUnsafeBlocks>true</AllowUnsafeBlocks>
                <GiottoDistributed>true</GiottoDistributed>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="Giotto.Hosting" Version="{Product.Version}" />
                <PackageReference Include="Microsoft.Extensions.Hosting" Version="8.0.1" />
              </ItemGroup>
            </Project>
            """);
        home.Dotnet("build", "-warnaserror").Succeeds();
        Result OnNet8(string flags) => Product.Run(home.Root, home["bin/net8.0/App"], flags.Split(' ')).Succeeds();

        Assert.AreEqual("8 0.30000000000000004", OnNet8("typed").Output.Trim());

        const string Simulate = "--simulate --for 5ms --inputs in.csv --trace";
        OnNet8($"{Simulate} 8.csv");
        home.Dotnet(["bin/net10.0/App.dll", .. $"{Simulate} 10.csv".Split(' ')]).Succeeds();
        var trace = File.ReadAllLines(home["8.csv"]);
        Lines.AreEqual(File.ReadLines(home["10.csv"]), trace);
        Assert.Contains("1000,actuator,counter.class,-1.5E-07", trace);
        Assert.Contains("1000,actuator,Store.kept,{Content=2.5}", trace);
        Assert.Contains("1000,actuator,Store.copy,0x0AF1", trace);

        Assert.Contains("Ran 50 ms in real time", OnNet8("hosted --for 50ms").All);
    }

    [TestMethod]
    public void TheTemplatesBuildForNet8AndAnOlderTargetIsOneError()
    {
        var home = new Workspace();
        home.New("giotto-test", "-n", "Old", "-o", ".", "--framework", "net8.0");
        home.New("giotto-xg", "-n", "Horn");
        home.New("giotto-easm", "-n", "Gauge");
        home.New("giotto-lf", "-n", "Tally");
        home.Dotnet("build", "--no-restore", "-warnaserror").Succeeds();

        home.Edit("Old.csproj", "net8.0", "netstandard2.1");
        var errors = Lines.Of(home.Dotnet("build").All).Where(line => line.Contains(": error ", StringComparison.Ordinal));
        Assert.Contains("error GIO0013: Giotto needs .NET 8 or later", errors.Distinct().Single());
    }
}
