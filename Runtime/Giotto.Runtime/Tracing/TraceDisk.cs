using System.Globalization;
using System.Runtime.InteropServices;
using Giotto.Text;

namespace Giotto.Tracing;

/// <summary>The files of one trace. The newest rows are always under its own name, and full parts get numbers.</summary>
internal sealed class TraceDisk : IDisposable
{
    private const int FileSizeSignal = 25;

    // By default, a write past the limit on a file's size kills the process. The signal may come after the file is closed.
    private static readonly Lazy<PosixSignalRegistration?> SizeLimitHandler = new(() => OperatingSystem.IsWindows()
        ? null
        : PosixSignalRegistration.Create((PosixSignal)FileSizeSignal, signal => signal.Cancel = true));

    private readonly TraceSettings _settings;
    private FileStream _stream;
    private int _parts;

    /// <exception cref="GiottoException">The file cannot be created.</exception>
    public TraceDisk(TraceSettings settings)
    {
        _settings = settings;
        try
        {
            _stream = Create();
            if (settings.PartSize is not null)
            {
                DeleteOlderRunsParts();
            }
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            _stream?.Dispose();
            throw RunErrors.CannotOpen(settings.Path, "written", FileErrors.Reason(error, settings.Path));
        }

        _ = SizeLimitHandler.Value;
    }

    public static bool AreSame(string first, string second)
    {
        static string Resolve(string path) =>
            File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);

        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return File.Exists(first) && File.Exists(second) && string.Equals(Resolve(first), Resolve(second), comparison);
    }

    /// <summary>The existing files that are numbered parts of a trace.</summary>
    public static IEnumerable<string> PartsOf(string path)
    {
        var stem = $"{Path.GetFileNameWithoutExtension(path)}.part";
        var extension = Path.GetExtension(path);
        bool IsPart(string name) => name.Length >= stem.Length + 4 + extension.Length
            && name.StartsWith(stem, StringComparison.Ordinal)
            && name.EndsWith(extension, StringComparison.Ordinal)
            && name[stem.Length..^extension.Length].All(char.IsAsciiDigit);

        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return Directory.Exists(folder) ? Directory.GetFiles(folder).Where(file => IsPart(Path.GetFileName(file))) : [];
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        try
        {
            _stream.Write(bytes);
        }
        catch (ArgumentOutOfRangeException)
        {
            throw new IOException("it has reached the system's limit on a file's size");
        }
    }

    /// <summary>Gives the current file the next number, and begins a new one.</summary>
    public void Rotate()
    {
        _stream.Dispose();
        File.Move(_settings.Path, PartPath(++_parts), overwrite: true);
        if (_parts > _settings.PartsKept)
        {
            File.Delete(PartPath(_parts - _settings.PartsKept.Value));
        }

        _stream = Create();
    }

    public void Dispose() => _stream.Dispose();

    private FileStream Create() => new(_settings.Path, FileMode.Create, FileAccess.Write, FileShare.Read, bufferSize: 0);

    // They would pass for parts of this run.
    private void DeleteOlderRunsParts()
    {
        foreach (var part in PartsOf(_settings.Path))
        {
            File.Delete(part);
        }
    }

    private string PartPath(int number) => Path.ChangeExtension(_settings.Path, null)
        + string.Create(CultureInfo.InvariantCulture, $".part{number:0000}{Path.GetExtension(_settings.Path)}");
}
