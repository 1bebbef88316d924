using Giotto;
using Giotto.App;
using Giotto.Hosting;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;

namespace Microsoft.Extensions.DependencyInjection;

/// <summary>Adds an E Machine to a host.</summary>
public static class GiottoServiceCollectionExtensions
{
    /// <summary>
    /// Runs modules in real time for as long as the host runs. It registers the <see cref="EMachine"/> and its
    /// <see cref="RunControl"/> as singletons, and a health check named <c>giotto</c>.
    /// A further call adds its modules and options to the same machine.
    /// </summary>
    /// <param name="services">
    /// The host's services, which also supply the modules' classes or the arguments of their constructors.
    /// </param>
    /// <param name="modules">Usually <c>GiottoApp.Modules</c>.</param>
    /// <param name="configure">Sets options. The configuration section <c>Giotto</c> wins over what it sets.</param>
    /// <returns>The services.</returns>
    public static IServiceCollection AddGiotto(
        this IServiceCollection services, IEnumerable<ModuleDefinition> modules, Action<MachineOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(services);
        ArgumentNullException.ThrowIfNull(modules);
        if (!services.Any(service => service.ServiceType == typeof(EMachine)))
        {
            services.AddOptions<MachineOptions>()
                .PostConfigure<IConfiguration>((options, settings) => WrongCalls.Guard(() => MachineSettings.Apply(options, settings)))
                .PostConfigure(options => options.Use(options.Control ?? new RunControl()));
            services.AddSingleton(provider => provider.GetRequiredService<IOptions<MachineOptions>>().Value.Control!);
            services.AddSingleton(provider =>
                new EMachine(provider.GetServices<ModuleDefinition>(), provider.GetRequiredService<IOptions<MachineOptions>>().Value));
            services.AddSingleton(provider => new HostLink(provider, services));
            services.AddTransient<DisposalMark>();
            services.AddHostedService<MachineService>();
            services.AddHealthChecks().AddCheck<MachineHealthCheck>("giotto");
        }

        foreach (var module in modules)
        {
            services.AddSingleton(module);
        }

        return configure is null ? services : services.Configure(configure);
    }

    /// <summary>
    /// Has the machine take its flags, such as <c>--for</c>, <c>--trace</c> and <c>--set</c>, from the command line.
    /// They win over the configuration, and all other arguments are left to the app. Call it after <see cref="AddGiotto"/>.
    /// </summary>
    /// <param name="services">The host's services.</param>
    /// <param name="args">The app's arguments.</param>
    /// <returns>The services.</returns>
    public static IServiceCollection AddGiottoFlags(this IServiceCollection services, IReadOnlyList<string> args)
    {
        ArgumentNullException.ThrowIfNull(services);
        var flags = Array.FindAll(RunFlags.Split(args).Run, word => word != "--help");
        return services.PostConfigure<MachineOptions>(options => WrongCalls.Guard(() =>
        {
            if (RunArguments.Parse(flags, options, RefuseBus).Simulate)
            {
                throw RunErrors.BadArgument("A host runs only in real time. Use --simulate with GiottoApp.Run.");
            }
        }));
    }

    private static Bus RefuseBus(string url) =>
        throw RunErrors.BadArgument("A host does not take --bus. Set MachineOptions.Node.Bus in its code.");
}
