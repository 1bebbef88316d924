using System.Text;
using Giotto.Kernel;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>
/// A trace that a run takes its inputs from. It is checked whole, and then streamed twice over: the next event
/// may lie behind any number of sensor rows that are not due yet.
/// </summary>
internal sealed class InputFile : IDisposable
{
    private readonly List<Stream> _streams = [];
    private readonly string _path;
    private string _source;

    private InputFile(string path) => _path = _source = path;

    public InputFeed Sensors { get; private set; } = null!;

    /// <summary>Null if the file has no event to raise.</summary>
    public InputFeed? Events { get; private set; }

    public static InputFile Open(string path, Machine machine)
    {
        var file = new InputFile(path);
        try
        {
            file.Load(machine);
            return file;
        }
        catch (Exception error) when (FileErrors.Covers(error) || error is GiottoException)
        {
            file.Dispose();
            throw error as GiottoException ?? Unreadable(path, error);
        }
    }

    public static GiottoException Unreadable(string path, Exception error) => RunErrors.CannotOpen(
        path, "read", error is DecoderFallbackException ? "it is not UTF-8 text. Save it as CSV in UTF-8" : FileErrors.Reason(error, path));

    public void Dispose() => _streams.ForEach(stream => stream.Dispose());

    private void Load(Machine machine)
    {
        var sensors = machine.Components.SelectMany(component => component.Ports).Where(port => port is IInput).Distinct()
            .ToDictionary(port => port!.Name, port => (IInput)port!);
        var events = machine.Components.SelectMany(component => component.Events).Distinct().ToDictionary(item => item.Name, IInput (item) => item);
        if (OpenStream() is { CanSeek: false } pipe)
        {
            _source = Path.GetTempFileName();
            _streams.Add(new FileStream(_source, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.DeleteOnClose));
            pipe.CopyTo(_streams[^1]);
        }

        var remote = machine.RemoteComponents.SelectMany(component => component.Qualifiers).ToHashSet();
        InputFeed Feed(string kind, Dictionary<string, IInput> inputs) => new(_path, OpenStream(), kind, inputs, remote);

        Feed("sensor", sensors).Check();
        var replayed = Feed("event", events).Check();
        foreach (var item in replayed)
        {
            ((EventInput)item).IsReplayed = true;
        }

        (Sensors, Events) = (Feed("sensor", sensors), replayed.Count > 0 ? Feed("event", events) : null);
    }

    private Stream OpenStream()
    {
        _streams.Add(new FileStream(_source, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0));
        return _streams[^1];
    }
}
