namespace Giotto.Text;

/// <summary>The ways in which a path that a user gave can fail.</summary>
internal static class FileErrors
{
    public static bool Covers(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    public static string Reason(Exception error, string path) => error switch
    {
        FileNotFoundException => "there is no such file",
        DirectoryNotFoundException => "its folder does not exist",
        ArgumentException or NotSupportedException => "that is not a valid path",
        _ when Directory.Exists(path) => "it is a folder",
        UnauthorizedAccessException => "access is denied",
        _ => WithoutPath(error.Message).TrimEnd('.'),
    };

    // On Unix, .NET appends the path to the system's words. The caller names it already.
    private static string WithoutPath(string message) =>
        message.IndexOf(" : '", StringComparison.Ordinal) is >= 0 and var end ? message.Substring(0, end) : message;
}
