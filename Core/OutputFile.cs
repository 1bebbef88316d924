namespace Giotto;

internal static class OutputFile
{
    /// <summary>Gives a file this content in one step, so that it is never half replaced. An equal file is left untouched.</summary>
    public static void Replace(string path, byte[] content)
    {
        if (File.Exists(path) && new FileInfo(path).Length == content.Length && File.ReadAllBytes(path).SequenceEqual(content))
        {
            return;
        }

        Replace(path, stream => stream.Write(content, 0, content.Length));
    }

    /// <summary>The same for content that is too large to hold.</summary>
    public static void Replace(string path, Action<Stream> write)
    {
        var exists = File.Exists(path);
        if (exists && WriteIfEmpty(path, write))
        {
            return;
        }

        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)));
        var temporary = Path.Combine(folder.FullName, Path.GetRandomFileName());
        try
        {
            using (var stream = File.Create(temporary))
            {
                write(stream);
                stream.Flush(flushToDisk: exists);
            }

            if (exists)
            {
                File.Replace(temporary, path, null);
            }
            else
            {
                File.Move(temporary, path);
            }
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    // A device or a pipe has nothing to lose, and a file must not take its place.
    private static bool WriteIfEmpty(string path, Action<Stream> write)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        var isEmpty = !stream.CanSeek || stream.Length == 0;
        if (isEmpty)
        {
            write(stream);
        }

        return isEmpty;
    }
}
