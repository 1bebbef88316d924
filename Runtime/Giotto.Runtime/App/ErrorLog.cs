using Giotto.RealTime.Platform;
using Giotto.Text;

namespace Giotto.App;

/// <summary>Writes lines from a thread of its own, so that a closed terminal or a full pipe holds up nobody.</summary>
internal sealed class ErrorLog
{
    private const int MostWaiting = 1_000;

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly Queue<string> _lines = [];
    private readonly Thread _writer;
    private bool _isClosed;

    /// <param name="open">
    /// Gets the writer. The console takes milliseconds to open, which then pass beside the start.
    /// </param>
    public ErrorLog(Func<TextWriter> open)
    {
        _writer = new Thread(() => WriteAll(open())) { Name = "Giotto log", IsBackground = true };
        _writer.Start();
    }

    public void Write(string line)
    {
        lock (_lines)
        {
            if (_lines.Count < MostWaiting)
            {
                _lines.Enqueue(line);
                Monitor.Pulse(_lines);
            }
        }
    }

    /// <summary>Waits, within a limit, until every line is written.</summary>
    public void Close()
    {
        lock (_lines)
        {
            _isClosed = true;
            Monitor.Pulse(_lines);
        }

        Errands.Wait(_writer.Join, Patience);
    }

    private void WriteAll(TextWriter writer)
    {
        try
        {
            var isConsole = writer == Console.Error;
            while (Take() is { } text)
            {
                foreach (var line in text.Split(Environment.NewLine))
                {
                    if (isConsole)
                    {
                        StandardError.WaitForRoom();
                    }

                    writer.WriteLine(line);
                }
            }
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            // Nobody reads any more.
        }
    }

    private string? Take()
    {
        lock (_lines)
        {
            while (_lines.Count == 0 && !_isClosed)
            {
                Monitor.Wait(_lines);
            }

            return _lines.TryDequeue(out var line) ? line : null;
        }
    }
}
