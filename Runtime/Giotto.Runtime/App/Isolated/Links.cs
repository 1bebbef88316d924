using Giotto.Kernel;

namespace Giotto.App;

/// <summary>What connects a run to the app, from within the machine's process.</summary>
internal interface IRunAttachment
{
    long LostRows { get; }

    /// <summary>Called when the modules are linked, before their initializers.</summary>
    /// <returns>What feeds the run, if anything does.</returns>
    InputSource? Attach(ProgramRun run);
}

/// <summary>A host's side in the app's process. It talks to its other side in messages that only the two understand.</summary>
internal interface IHostLink
{
    /// <summary>The app's services, for the factory of its meters.</summary>
    IServiceProvider Services { get; }

    /// <summary>A static method that the machine's process calls before the set-up methods.</summary>
    Action<AppLine> OtherSide { get; }

    /// <summary>Called for each child process, with the way to send it further messages.</summary>
    /// <returns>The first message.</returns>
    byte[] Greet(Action<byte[]> send);

    void Receive(byte[] message);
}

/// <summary>The other side's end of an <see cref="IHostLink"/>.</summary>
/// <param name="Options">Those of the run, to be completed.</param>
/// <param name="Greeting">The first message.</param>
/// <param name="Post">Sends a message without waiting. If too many are waiting it is dropped, and counted.</param>
internal sealed record AppLine(MachineOptions Options, byte[] Greeting, Action<byte[]> Post)
{
    public Action<byte[]>? Received { get; set; }
}
