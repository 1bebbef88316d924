using Giotto.Kernel;

namespace Giotto.App;

/// <summary>The methods given to <see cref="MachineOptions.SetUp"/>.</summary>
internal sealed class SetupMethods
{
    private MachineSetup? _result;

    public List<Action<MachineSetup>> All { get; } = [];

    /// <summary>Whether they run once for several runs, as for the nodes of one process.</summary>
    public bool AreShared { get; set; }

    public void ApplyTo(MachineOptions options, UserCalls calls)
    {
        if (All.Count == 0)
        {
            return;
        }

        var setup = _result ?? new MachineSetup(options);
        try
        {
            if (_result is null)
            {
                _result = AreShared ? setup : null;
                calls.Call(new UserFunction(null, "the set-up method"), () => All.ForEach(method => method(setup)));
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
