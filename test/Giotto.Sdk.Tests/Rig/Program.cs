using System.Runtime.InteropServices;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

if (Scenario.Has("isolated"))
{
    Journal.Write("main");
}

StartOwnThread();

switch (Environment.GetEnvironmentVariable("KIND"))
{
    case "App":
        return GiottoApp.Run(args, Configure);
    case "Bare":
        return RunBare();
    default:
        RunHost();
        return Environment.ExitCode;
}

static void StartThread(Action work) => new Thread(() => work()) { IsBackground = true }.Start();

static void StartOwnThread() => StartThread(() =>
{
    Scenario.Running.Wait();
    Scenario.Reach("thread");
});

static void SetUp(MachineSetup setup)
{
    Journal.Write($"child {Environment.ProcessId}");
    setup.Use(new Lent()).HandOver(new HandedOver());
    StartOwnThread();
}

static void Configure(MachineOptions options)
{
    _ = Scenario.Has("isolated") ? options.SetUp(SetUp) : options.Use(new Lent()).HandOver(new HandedOver());
    options.LockMemory = false;
    options.Priority = Scenario.Has("tasks:spin") ? options.Priority : 0;
    options.DisposeTimeout = TimeSpan.FromSeconds(Scenario.Has("patient") ? 600 : 1);
}

int RunBare()
{
    var options = new MachineOptions();
    Configure(options);
    new ConfigurationBuilder().AddCommandLine(args).Build().GetSection("Giotto").Bind(options);
    HandleSignalIf("handles-before");
    var machine = new EMachine(GiottoApp.Modules, options);
    StartThread(() => PrintWarnings(machine));
    machine.Start();
    HandleSignalIf("handles-after");
    Journal.Write("started");
    if (Scenario.Has("return"))
    {
        Scenario.Running.Wait();
        return 0;
    }

    Task.WaitAny(machine.Completion);
    if (machine.Completion.Exception?.InnerException is GiottoException error)
    {
        Console.Error.WriteLine($"{error.Code}: {error.Message}");
    }

    return machine.ExitCode;
}

static void HandleSignalIf(string word)
{
    if (Scenario.Has(word))
    {
        GCHandle.Alloc(PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
        {
            Journal.Write("handled");
            signal.Cancel = true;
        }));
    }
}

static void PrintWarnings(EMachine machine)
{
    for (var printed = 0; ; Thread.Sleep(50))
    {
        foreach (var warning in machine.Warnings.Skip(printed))
        {
            printed++;
            Console.Error.WriteLine(warning);
        }
    }
}

void RunHost()
{
    var builder = Host.CreateEmptyApplicationBuilder(new() { Args = args });
    builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
    builder.Services.AddGiotto(GiottoApp.Modules, Configure);
    if (Scenario.Has("scoped"))
    {
        builder.Services.AddScoped<Heater>().AddScoped<Horn>();
    }
    else if (Scenario.Has("scoped-horn"))
    {
        builder.Services.AddScoped<Horn>();
    }
    else if (Scenario.Has("singleton"))
    {
        builder.Services.AddSingleton<Heater>();
    }

    using var host = builder.Build();
    if (Scenario.Has("return"))
    {
        host.Start();
        Scenario.Running.Wait();
        return;
    }

    host.Run();
}
