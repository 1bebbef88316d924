using Giotto.Compiler;
using static Giotto.Text.Wording;

namespace Giotto.Diagnostics;

/// <summary>GIO0001 to GIO0999: files, and the set of modules as a whole.</summary>
internal static class ProjectErrors
{
    public static Problem CannotRead(string reason) => new(1, $"The file cannot be read: {reason}.") { IsCallers = true };

    public static Problem CannotWrite(string reason) => new(2, $"The file cannot be written: {reason}.") { IsCallers = true };

    public static Problem FileTooLarge() =>
        new(3, $"The file is longer than the limit of {Number(Limits.FileSize)} characters. Split it into modules.");

    public static Problem TooManyErrors() =>
        new(4, $"Errors after the first {Limits.DiagnosticsPerFile} of this file are not shown. Fix those first.");

    public static Problem DuplicateModule(string name, string first, string second) =>
        new(5, $"Module '{name}' is declared in both '{first}' and '{second}'. Rename one; names must differ by more than case.");

    public static Problem UnknownFileKind(IEnumerable<string> extensions) =>
        new(6, $"The kind of this file is not known. Its name should end in {Quoted(extensions, "or")}.") { IsCallers = true };

    public static Problem BadECode(string reason) => new(7, $"The E code cannot be read: {reason}. Compile its source again.");

    public static Problem StaleReference(string client, string service) =>
        new(8, $"Module '{client}' was compiled against another version of '{service}'. Compile it again.");

    public static Problem CannotRun() =>
        new(9, "The tool runs only sources that need no C#, and this is not one. Put it in a project: see 'dotnet new giotto'.") { IsCallers = true };

    public static Problem NothingToVerify() => new(10, "Only LF modules can be verified. Give at least one .lf file.") { IsCallers = true };

    public static Problem OutOfMemory(long mebibytes) =>
        new(11, $"These files need more than the {Number(mebibytes)} MiB that this process may use. Give it more, or fewer files at once.");

    public static Problem TooManyMembers(int count) => new(
        12, $"This module needs a C# class of {Number(count)} methods or fields, above the limit of {Number(Limits.ClassMembers)}. Split it into modules.");

    public static Problem CannotServe(int port, string reason) =>
        new(40, $"The page cannot be served on port {port}: {reason}. Choose another port, or leave out --port.") { IsCallers = true };
}
