using System.Reflection;
using Giotto.Compiler.Tests.Support;
using Giotto.CompilerServices;

namespace Giotto.Compiler.Tests.Compatibility;

/// <summary>One of the programs in an assembly of the released app, and the ways to run it.</summary>
/// <remarks>Each run returns what the program told its surroundings: setters, devices and output.</remarks>
internal sealed class ReleasedProgram(Assembly app, string name)
{
    private const string Header = "time_us,kind,name,value";

    private static readonly TimeSpan Duration = TimeSpan.FromMilliseconds(120);

    public ModuleDefinition Definition => CSharpProject.ModulesOf(app).Single(module => module.Name == name);

    /// <summary>Runs the program's script, which sets sensors and raises events through the typed view.</summary>
    public string[] Simulate(string? traceFile)
    {
        using var log = new StringWriter();
        Action<MachineOptions> configure = options =>
        {
            Equip(options, log);
            options.TraceFile = traceFile;
        };
        CallScript(name, configure, new Action<string>(log.WriteLine));
        return Lines.Of(log.ToString());
    }

    /// <summary>Simulates with getters that throw, so that every value has to come from the inputs.</summary>
    public string[] Replay(string inputsFile, string traceFile)
    {
        using var log = new StringWriter();
        var exitCode = AppHost.Run(
            ["--simulate", "--inputs", inputsFile, "--trace", traceFile],
            [Definition],
            options => Equip(options, log, isPluggedIn: false),
            connect: null);
        Assert.AreEqual(0, exitCode);
        return Lines.Of(log.ToString());
    }

    /// <summary>Runs on worker threads and a virtual clock, with its getters and the events of a trace.</summary>
    public async Task<string[]> RunInRealTime(string eventsFrom, string traceFile)
    {
        using var folder = new TempFolder();
        using var log = new StringWriter();
        var events = File.ReadLines(eventsFrom).Where(row => row.Split(',')[1] == "event");
        File.WriteAllLines(folder["events.csv"], [Header, .. events]);

        var clock = new VirtualClock();
        var options = new MachineOptions { InputsFile = folder["events.csv"], TraceFile = traceFile };
        clock.Configure(options);
        Equip(options, log, clock.Compute);
        using var machine = new EMachine([Definition], options);
        machine.Start();
        await machine.Completion;
        return Lines.Of(log.ToString());
    }

    public void Equip(MachineOptions options, TextWriter log, Action<double>? compute = null, bool isPluggedIn = true)
    {
        options.Duration = Duration;
        options.Output = log;
        CallScript("Equip", options, new Action<string>(log.WriteLine), compute ?? (_ => { }), isPluggedIn);
    }

    private void CallScript(string method, params object[] arguments) =>
        app.GetType("App.Scripts")!.GetMethod(method)!.Invoke(
            null, BindingFlags.DoNotWrapExceptions, null, arguments, null);
}
