namespace Giotto.Compiler;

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
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)));
        var temporary = Path.Combine(folder.FullName, Path.GetRandomFileName());
        try
        {
            using (var stream = File.Create(temporary))
            {
                write(stream);
            }

            if (File.Exists(path))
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
}
