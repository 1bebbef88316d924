namespace Giotto;

/// <summary>
/// What a method given to <see cref="MachineOptions.SetUp"/> fills in: the objects that a run needs in the process
/// of its machine. Each member is as that of <see cref="MachineOptions"/>.
/// </summary>
public sealed class MachineSetup
{
    private readonly MachineOptions _options;

    internal MachineSetup(MachineOptions options)
    {
        _options = options;
        Services = options.Services ?? new NoServices();
        Device = options.Device;
        Output = options.Output;
        Bus = options.Node.Bus;
    }

    /// <summary>
    /// Supplies what <see cref="Use"/> does not. Under a host it has <c>IConfiguration</c>, <c>ILoggerFactory</c> and
    /// <c>ILogger&lt;T&gt;</c>, also in an isolated run.
    /// </summary>
    public IServiceProvider Services { get; set => field = value ?? throw new ArgumentNullException(nameof(value)); }

    /// <inheritdoc cref="MachineOptions.Device"/>
    public Device? Device { get; set; }

    /// <inheritdoc cref="MachineOptions.Output"/>
    public TextWriter? Output { get; set; }

    /// <inheritdoc cref="NodeOptions.Bus"/>
    public Bus? Bus { get; set; }

    /// <summary>Supplies a module's class, or an argument of its constructor. The run does not dispose it.</summary>
    /// <returns>This set-up.</returns>
    public MachineSetup Use<T>(T instance)
        where T : notnull
    {
        _options.Use(instance);
        return this;
    }

    /// <summary>As <see cref="Use"/>, but the run disposes the object when it ends, after the modules' classes.</summary>
    /// <returns>This set-up.</returns>
    public MachineSetup HandOver<T>(T instance)
        where T : notnull
    {
        _options.HandOver(instance);
        return this;
    }

    private sealed class NoServices : IServiceProvider
    {
        public object? GetService(Type serviceType) => null;
    }
}
