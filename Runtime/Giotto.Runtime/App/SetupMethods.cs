using Giotto.Kernel;

namespace Giotto.App;

/// <summary>The methods given to <see cref="MachineOptions.SetUp"/>. They run once for all nodes of a process.</summary>
internal sealed class SetupMethods
{
    private MachineSetup? _result;

    public List<Action<MachineSetup>> Methods { get; } = [];

    public void ApplyTo(MachineOptions options, UserCalls calls)
    {
        if (Methods.Count == 0)
        {
            return;
        }

        var setup = _result ?? new MachineSetup(options);
        try
        {
            if (_result is null)
            {
                _result = setup;
                calls.Call(new UserFunction(null, "the set-up method"), () => Methods.ForEach(method => method(setup)));
            }
        }
        finally
        {
            // A device that was created is made safe, even if the method threw later.
            options.Services = setup.Services;
            options.Device = setup.Device;
            options.Output = setup.Output;
            options.Node.Bus = setup.Bus;
        }
    }
}
