using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using Giotto.CompilerServices;
using Giotto.Isolation;

namespace Giotto.App;

/// <summary>Decides whether a run can cross into a child process, before one is started.</summary>
internal static class Crossing
{
    /// <summary>The launch, as far as the options alone tell it.</summary>
    /// <exception cref="GiottoException">Something cannot cross, or this process can have no such child.</exception>
    public static Launch Prepare(List<ModuleDefinition> modules, MachineOptions options, RunKind kind)
    {
        RefuseObjects(options);
        if (options.TestSetup is not null)
        {
            throw RunErrors.OnlyForTests();
        }

        var setupMethods = options.SetupMethods.All
            .SelectMany(method => method.GetInvocationList())
            .Select(MethodName.Of)
            .ToList();
        if (LocalCluster.IsAskedFor(options))
        {
            throw IsolationErrors.AllNodes();
        }

        return new Launch(options)
        {
            Kind = kind,
            Modules = NamesOf(modules, FindApp()),
            SetupMethods = setupMethods,
            HostSide = options.HostLink is { } link ? MethodName.Of(link.OtherSide) : null,
            HasListeners = options.Listeners.Count > 0,
            HasOverrunHandler = options.OnOverrun is not null,
            HasMissHandler = options.Node.OnMiss is not null,
        };
    }

    [DynamicDependency(nameof(StartupHook.Initialize), typeof(StartupHook))]
    private static IsolatedAppAttribute FindApp()
    {
        var app = IsolatedAppAttribute.OfThisProcess ?? throw IsolationErrors.CannotIsolate(
            $"its program '{Assembly.GetEntryAssembly()?.GetName().Name}' is no app that was built with Giotto.Sdk, "
            + "so it cannot be started again as the machine. Leave isolation off in a test host and in 'giotto run'");
        if (Inheritance.IsNative && !app.HasNativeEntry)
        {
            throw IsolationErrors.CannotIsolate("its C# was compiled without PublishAot. Publish it without --no-build");
        }

        // A child that has got as far as Main must not start another.
        var lacksHooks = AppContext.TryGetSwitch("System.StartupHookProvider.IsSupported", out var hasHooks) && !hasHooks;
        return (lacksHooks && !Inheritance.IsNative) || Inheritance.IsWaiting
            ? throw IsolationErrors.CannotIsolate(
                "its startup hooks are turned off, as trimming does. "
                + "Set <StartupHookSupport>true</StartupHookSupport> in the project")
            : app;
    }

    // A template comes with the module that imports it.
    private static List<string> NamesOf(List<ModuleDefinition> modules, IsolatedAppAttribute app)
    {
        var known = app.Modules.Select(module => module.GetType()).ToHashSet();
        bool IsKnown(ModuleDefinition module) => known.Contains(module.GetType());

        return modules.Find(module => !IsKnown(module) && module is not TdlDefinition { IsImported: true }) is { } foreign
            ? throw IsolationErrors.ModuleCannotCross(foreign.Name)
            : [.. modules.Where(IsKnown).Select(module => module.Name)];
    }

    private static void RefuseObjects(MachineOptions options)
    {
        var refused = options switch
        {
            { Services: not null } => "The provider in MachineOptions.Services",
            { Device: not null } => "The device in MachineOptions.Device",
            { Output: not null } => "The writer in MachineOptions.Output",
            { Node.Bus: not null, BusUrl: null } => "The bus in NodeOptions.Bus",
            _ => options.Instances.FirstOrDefault(item => item is not RunControl) is { } item
                ? $"The '{item.GetType().Name}' that was given to Use or HandOver"
                : null,
        };
        if (refused is not null)
        {
            throw IsolationErrors.ObjectOfParent(refused);
        }
    }
}
