using System.Diagnostics.Metrics;
using Giotto.App;
using Giotto.Isolation;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Giotto.Hosting;

/// <summary>
/// The services in the process of an isolated machine: the host's configuration, and loggers that lead to the host's.
/// To ask for any other service that the host has is an error, since to go without it would change the program.
/// </summary>
internal sealed class ChildServices(IServiceProvider own, HashSet<string> ofParent) : IServiceProvider
{
    /// <summary>The other side of a <see cref="HostLink"/>.</summary>
    public static void Provide(AppLine line)
    {
        var greeting = new Message(line.Greeting);
        greeting.Number(0);
        var settings = new CopiedConfiguration();
        settings.Replace(greeting);
        var loggers = new RelayedLoggers(line.Post);
        var own = new ServiceCollection()
            .AddSingleton<IConfiguration>(new ConfigurationRoot([settings]))
            .AddSingleton<ILoggerFactory>(loggers)
            .AddSingleton(typeof(ILogger<>), typeof(Logger<>));
        line.Options.Services = new ChildServices(own.BuildServiceProvider(), [.. greeting.Texts([])]);
        line.Received = bytes =>
        {
            var message = new Message(bytes);
            if ((HostMessage)message.Number(0) == HostMessage.Level)
            {
                loggers.SetLevel(message.Text(), (LogLevel)message.Number(0));
            }
            else
            {
                settings.Replace(message);
            }
        };
    }

    // The run's own meter needs no factory here.
    public object? GetService(Type serviceType)
    {
        var service = own.GetService(serviceType);
        return service is null && serviceType != typeof(IMeterFactory) && IsOfParent(serviceType)
            ? throw IsolationErrors.ServiceOfParent(NameOf(serviceType))
            : service;
    }

    private static string NameOf(Type type) => type.IsConstructedGenericType
        ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(NameOf))}>"
        : type.Name;

    private bool IsOfParent(Type type) =>
        ofParent.Contains(type.ToString())
        || (type.IsConstructedGenericType && ofParent.Contains(type.GetGenericTypeDefinition().ToString()));

    private sealed class CopiedConfiguration : ConfigurationProvider
    {
        public void Replace(Message message)
        {
            var data = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
            NamedText.Transfer([], message).ForEach(entry => data[entry.Name] = entry.Text);
            Data = data;
            OnReload();
        }
    }
}
