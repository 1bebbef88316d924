using Giotto.Kernel;
using Giotto.Views;

namespace Giotto.App;

/// <summary>Brings parameters that are set by name, on any thread, to the next instant of a run.</summary>
internal sealed class ParameterChanges(Machine machine, Mailbox mailbox, MachineOptions options)
{
    private readonly Lock _reloading = new();
    private readonly List<IDisposable> _watches = [];

    // What each key of a source said last.
    private Dictionary<string, string> _known = [];

    /// <summary>All that the options and their sources set now.</summary>
    public List<ParameterSetting> ReadStartValues()
    {
        var configured = ReadSources();
        configured.ForEach(setting => _known[setting.Name] = setting.Text);
        return [.. options.Parameters, .. configured];
    }

    /// <exception cref="GiottoException">The name or the value is wrong, and nothing has changed.</exception>
    public void Set(ParameterSetting setting) => mailbox.Feed([.. Read(setting)]);

    /// <summary>Follows the sources from now on, once the modules are linked.</summary>
    public void Watch()
    {
        options.ParameterSources.ForEach(source => _watches.Add(source.Watch(Reload)));
        if (_watches.Count > 0)
        {
            Reload();
        }
    }

    public void Close() => _watches.ForEach(watch => watch.Dispose());

    private List<ParameterSetting> ReadSources() => [.. options.ParameterSources.SelectMany(source => source.Read())];

    // A parameter of another node has no value here.
    private List<SensorValue> Read(ParameterSetting setting) => machine.Parameters.Find(setting) switch
    {
        { RunRefusal: { } reason } parameter => throw ParameterErrors.CannotBeSet(setting.Place, parameter.Name, reason),
        { IsHere: true } parameter => [new ParameterValue(parameter, parameter.Read(setting))],
        _ => [],
    };

    // A key that is gone changes nothing, since a file looks empty for a moment while some editors save it.
    private void Reload()
    {
        lock (_reloading)
        {
            List<SensorValue> values = [];
            Dictionary<string, string> latest = [];
            var settings = ReadSources();
            settings.ForEach(setting => latest[setting.Name] = setting.Text);
            foreach (var setting in settings.Where(item => item.Text == latest[item.Name] && IsNew(item)))
            {
                try
                {
                    values.AddRange(Read(setting));
                }
                catch (GiottoException error)
                {
                    machine.Warn($"{error.Message} That setting is ignored, and the run goes on as it was.");
                }
            }

            foreach (var name in _known.Keys.Except(latest.Keys))
            {
                machine.Warn($"The configuration no longer sets '{name}', which keeps its value until the run ends.");
            }

            _known = latest;
            mailbox.Feed(values);
        }
    }

    private bool IsNew(ParameterSetting setting) => _known.GetValueOrDefault(setting.Name) != setting.Text;
}
