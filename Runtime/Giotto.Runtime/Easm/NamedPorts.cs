using Giotto.CompilerServices;
using Giotto.Easm;

namespace Giotto;

/// <summary>
/// Ports by name, for the programs of an <see cref="ECodeBuilder"/>, which have no generated members.
/// A signal reads as its count, a
/// <c>long</c>.
/// </summary>
public abstract class NamedPorts
{
    private protected NamedPorts()
    {
    }

    /// <summary>The ports of an E machine program in a simulation, a snapshot or a view of inputs.</summary>
    /// <typeparam name="T">A class whose <see cref="IModule.Definition"/> is the program.</typeparam>
    public static NamedPorts Of<T>(ModuleView<T> view)
        where T : IModule
    {
        ArgumentNullException.ThrowIfNull(view);
        return T.Definition is EasmDefinition program
            ? new ViewedPorts(view.Access, program.ReadCode())
            : throw new ArgumentException($"'{T.Definition.Name}' is not an E machine program.", nameof(view));
    }

    /// <summary>Reads a port, which has exactly this type.</summary>
    public abstract T Get<T>(string port);

    /// <summary>In a function, writes a port that it declares. From outside, overrides an environment port.</summary>
    public abstract void Set<T>(string port, T value);

    /// <summary>From outside, makes an environment signal occur.</summary>
    public virtual void Raise(string signal) =>
        throw new InvalidOperationException("A function cannot raise a signal. Its completion can emit one.");

    private protected static ArgumentException Unknown(string port, string what) =>
        new($"{Text.Wording.Quote(port)} is not {what}.", nameof(port));

    private protected static ArgumentException OfAnotherType<T>(string port) =>
        Unknown(port, $"of the type {typeof(T).Name}");
}

/// <summary>
/// What the body of a built function sees. The ports from <paramref name="firstWritten"/> on are those that it writes.
/// </summary>
internal sealed class CallPorts(Arguments arguments, string[] names, int firstWritten) : NamedPorts
{
    public override T Get<T>(string port) => At<T>(port, 0, "a port that this function declares");

    public override void Set<T>(string port, T value) =>
        At<T>(port, firstWritten, "a port that this function writes") = value;

    private ref T At<T>(string port, int first, string what)
    {
        var index = Array.IndexOf(names, port, first);
        return ref arguments.At<T>(
            index < 0 ? throw Unknown(port, what) : arguments.Holds<T>(index) ? index : throw OfAnotherType<T>(port));
    }
}

internal sealed class ViewedPorts(PortAccess access, EModule code) : NamedPorts
{
    public override T Get<T>(string port) => access.Get<T>(Typed<T>(Find(port, _ => true, "a port")));

    public override void Set<T>(string port, T value) =>
        access.Set(
            Typed<T>(Find(port, item => item is { Memory: EMemory.Environment, IsSignal: false }, "an environment port")),
            value);

    public override void Raise(string signal) =>
        access.Raise(code.EventOf(Find(signal, item => item is { Memory: EMemory.Environment, IsSignal: true }, "an environment signal")), true);

    private int Find(string port, Func<EPort, bool> fits, string what) =>
        code.Ports.Index().FirstOrDefault(item => item.Item.Name == port && fits(item.Item)).Index is > EModule.Clock and var id
            ? id
            : throw Unknown(port, what);

    private int Typed<T>(int id) =>
        Location.Of(code.Ports[id], "", null) is Location<T> or Location<ValueTuple>
            ? id
            : throw OfAnotherType<T>(code.Ports[id].Name);
}
