using Giotto.Text;

namespace Giotto.Isolation;

/// <summary>
/// The files of one name, in a folder that only this user can enter. An app holds a lock on the name, which the system
/// takes back however the app ends. Each run has a new file, so that no monitor's mapping is ever cut short or reused.
/// </summary>
internal sealed class MonitorFolder
{
    private const int LongestName = 64;
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private const UnixFileMode OwnerEnters = OwnerOnly | UnixFileMode.UserExecute;

    private readonly string _path;

    /// <summary>Checks the name, and creates the folder if need be.</summary>
    /// <exception cref="GiottoException">One of the two will not do.</exception>
    public MonitorFolder(string name, string? path = null)
    {
        var isName = name.Length is > 0 and <= LongestName
            && char.IsAsciiLetterOrDigit(name[0])
            && name.All(character => char.IsAsciiLetterOrDigit(character) || character is '_' or '-' or '.');
        Name = isName ? name : throw MonitorErrors.BadName(name, LongestName);
        _path = path ?? UsualPath;
        Prepare();
    }

    public string Name { get; }

    // Outside Linux, each user has a temporary folder of their own.
    private static string UsualPath => OperatingSystem.IsLinux()
        ? Path.Combine(Directory.Exists("/dev/shm") ? "/dev/shm" : "/tmp", $"giotto-{Handles.UserId}")
        : Path.Combine(Path.GetTempPath(), "giotto-monitor");

    /// <summary>Takes the name until the result is disposed, and removes what a crash has left of it.</summary>
    /// <exception cref="GiottoException">Another run has it.</exception>
    public IDisposable Claim() => Guard(() =>
    {
        var path = Path.Combine(_path, $"{Name}@.lock");
        FileStream claim;
        try
        {
            claim = Open(path, FileMode.OpenOrCreate, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw MonitorErrors.NameInUse(Name);
        }

        Array.ForEach([.. Files("run"), .. Files("new")], Remove);
        return claim;
    });

    /// <summary>Writes the file of a new run, which monitors find only once it is whole.</summary>
    /// <returns>Its path.</returns>
    public string Create(Action<Stream> write) => Guard(() =>
    {
        var stem = Path.Combine(_path, $"{Name}@{DateTime.UtcNow.Ticks:X16}{Environment.ProcessId:X8}");
        try
        {
            using (var file = Open($"{stem}.new", FileMode.CreateNew, FileOptions.None))
            {
                write(file);
            }

            File.Move($"{stem}.new", $"{stem}.run");
            return $"{stem}.run";
        }
        finally
        {
            Remove($"{stem}.new");
        }
    });

    /// <summary>The file of the latest run, if there is one.</summary>
    /// <remarks>The folder is checked each time, since it may have been removed and made again by another user.</remarks>
    public string? FindRun()
    {
        Prepare();
        return Guard(() => Files("run").Max(StringComparer.Ordinal));
    }

    /// <summary>Deletes a file if it can. What stays is removed by the next run of this name.</summary>
    public static void Remove(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
        }
    }

    /// <summary>Turns what the file system throws into an error with a code.</summary>
    public T Guard<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw MonitorErrors.CannotUse(_path, FileErrors.Reason(error, ""));
        }
    }

    private static FileStream Open(string path, FileMode mode, FileOptions options)
    {
        var settings = new FileStreamOptions
        {
            Mode = mode,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            Options = options,
        };
        if (!OperatingSystem.IsWindows())
        {
            settings.UnixCreateMode = OwnerOnly;
        }

        return new FileStream(path, settings);
    }

    private string[] Files(string extension) => Directory.GetFiles(_path, $"{Name}@*.{extension}");

    private void Prepare()
    {
        if (!Guard(CreatePrivately))
        {
            throw MonitorErrors.CannotUse(_path, "it is a link, is another user's, or is open to others. Remove it");
        }
    }

    // Returns whether the folder is this user's alone. It may have been there before.
    private bool CreatePrivately()
    {
        if (OperatingSystem.IsWindows())
        {
            return Directory.CreateDirectory(_path).Exists;
        }

        var folder = Directory.CreateDirectory(_path, OwnerEnters);
        return folder is { LinkTarget: null, UnixFileMode: OwnerEnters } && !Handles.BelongsToAnother(_path);
    }
}
