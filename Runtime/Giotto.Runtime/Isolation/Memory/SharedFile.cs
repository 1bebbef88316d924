using System.IO.MemoryMappedFiles;
using Microsoft.Win32.SafeHandles;

namespace Giotto.Isolation;

/// <summary>
/// Memory that processes of one user share. It has no name that outlives them, so the system frees it with the last
/// handle, however the processes end.
/// </summary>
internal sealed unsafe class SharedFile : IDisposable
{
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly FileStream _file;
    private MemoryMappedFile? _mapping;
    private MemoryMappedViewAccessor? _view;

    /// <summary>Takes over a handle that was inherited.</summary>
    public SharedFile(SafeFileHandle handle) => _file = new FileStream(handle, FileAccess.ReadWrite, bufferSize: 0);

    private SharedFile(FileStream file) => _file = file;

    public SafeFileHandle Handle => _file.SafeFileHandle;

    public long Length => _file.Length;

    /// <summary>Creates it empty, so that a child can inherit it before its size is known.</summary>
    public static SharedFile Create()
    {
        if (!OperatingSystem.IsLinux() || Handles.TryCreateMemoryFile() is not { } handle)
        {
            return CreateIn(Path.GetTempPath());
        }

        File.SetUnixFileMode(handle, OwnerOnly);
        return new SharedFile(handle);
    }

    /// <summary>The way of systems without <c>memfd_create</c>: a file that is deleted while it is open.</summary>
    public static SharedFile CreateIn(string folder)
    {
        var path = Path.Combine(folder, $"giotto-{Guid.NewGuid():N}");
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Share = FileShare.None,
            BufferSize = 0,
        };
        if (OperatingSystem.IsWindows())
        {
            options.Options = FileOptions.DeleteOnClose;
            return new SharedFile(new FileStream(path, options));
        }

        options.UnixCreateMode = OwnerOnly;
        var file = new FileStream(path, options);
        File.Delete(path);
        return new SharedFile(file);
    }

    /// <summary>Gives it its size for good. It is all zeros, and a page takes memory only once it is used.</summary>
    public void Allocate(long length)
    {
        _file.SetLength(length);
        Handles.SealSize(Handle);
    }

    /// <summary>A part of it, which is valid until the file is disposed.</summary>
    public SharedBlock Block(long offset, int length)
    {
        _mapping ??= MemoryMappedFile.CreateFromFile(
            _file, mapName: null, capacity: 0, MemoryMappedFileAccess.ReadWrite, HandleInheritability.None, leaveOpen: true);
        _view ??= _mapping.CreateViewAccessor();
        return offset >= 0 && length >= 0 && offset + length <= _view.Capacity
            ? new SharedBlock((byte*)_view.SafeMemoryMappedViewHandle.DangerousGetHandle() + offset, length)
            : throw IsolationErrors.Damaged();
    }

    public void Dispose()
    {
        // An accessor whose handle is still open flushes, which fails in a process that has locked its memory.
        _view?.SafeMemoryMappedViewHandle.Dispose();
        _view?.Dispose();
        _mapping?.Dispose();
        _file.Dispose();
    }
}
