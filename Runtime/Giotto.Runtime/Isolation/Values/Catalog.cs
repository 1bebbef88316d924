using Giotto.CompilerServices;
using Giotto.Kernel;

namespace Giotto.Isolation;

/// <summary>The names of a program's modules, inputs and events. A record names one by its place in these lists.</summary>
internal sealed class Catalog
{
    public List<string> Modules { get; private set; } = [];

    /// <summary>The sensors and the parameters.</summary>
    public List<string> Inputs { get; private set; } = [];

    public List<string> Events { get; private set; } = [];

    public static Catalog Of(Machine machine) => new()
    {
        Modules = [.. machine.AllComponents.Select(Identity)],
        Inputs = [.. InputsOf(machine).Keys],
        Events = [.. machine.Components.SelectMany(component => component.Events).Select(input => input.Name).Distinct()],
    };

    /// <summary>The sensors and parameters of the modules that run in a machine, by name.</summary>
    public static Dictionary<string, Port> InputsOf(Machine machine)
    {
        Dictionary<string, Port> inputs = [];
        foreach (var port in machine.Components.SelectMany(component => component.Ports))
        {
            if (port is ISensor or IParameterPort { Parameter.IsHere: true })
            {
                inputs[port.Name] = port;
            }
        }

        return inputs;
    }

    public static Dictionary<string, int> PlacesIn(List<string> names)
    {
        Dictionary<string, int> places = [];
        names.ForEach(name => places[name] = places.Count);
        return places;
    }

    public bool Fits(Machine machine) => Modules.SequenceEqual(machine.AllComponents.Select(Identity));

    public void Transfer(Message message)
    {
        Modules = message.Texts(Modules);
        Inputs = message.Texts(Inputs);
        Events = message.Texts(Events);
    }

    private static string Identity(Kernel.Component component) => $"{component.Name} {component.Key:X8}";
}
