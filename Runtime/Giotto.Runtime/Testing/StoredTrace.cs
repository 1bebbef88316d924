using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using Giotto.Text;
using Giotto.Tracing;

namespace Giotto.Testing;

/// <summary>
/// Compares the rows of a run with those in a file that is kept with the test. Give <see cref="Add"/> to the run as a
/// listener, and call <see cref="Check"/> afterwards.
/// </summary>
public sealed class StoredTrace
{
    private const string UpdateVariable = "GIOTTO_UPDATE_TRACES";

    private readonly TraceComparison _comparison = new();
    private readonly RowFormatter _formatter = new();
    private readonly StringBuilder _text = new(RowFormatter.Header);
    private readonly Dictionary<string, bool> _isWanted = [];
    private readonly string _path;

    /// <summary>Names the file.</summary>
    /// <param name="path">A relative path begins at the folder of the source file that calls this.</param>
    /// <param name="sourceFile">The compiler supplies it.</param>
    public StoredTrace(string path, [CallerFilePath] string sourceFile = "")
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(sourceFile);
        _path = Path.GetFullPath(path, FolderOf(sourceFile));
    }

    /// <summary>The names whose rows count, with <c>*</c> for any text. If there are none, all count.</summary>
    public IReadOnlyList<string> Only { get; init; } = [];

    /// <summary>By how much a number may differ from the stored one.</summary>
    public double Tolerance { get; init => field = Valid(value); }

    /// <summary>A share of the stored number, which is added to <see cref="Tolerance"/>.</summary>
    public double RelativeTolerance { get; init => field = Valid(value); }

    /// <summary>
    /// Whether <see cref="Check"/> writes the file if that is missing or differs, and passes.
    /// The default is true if the environment variable <c>GIOTTO_UPDATE_TRACES</c> is 1.
    /// </summary>
    public bool Update { get; init; } = Environment.GetEnvironmentVariable(UpdateVariable) == "1";

    /// <summary>Takes a row of the run.</summary>
    public void Add(TraceEvent row)
    {
        if (IsWanted(row.Name))
        {
            _comparison.Add(row);
            _text.Append(_formatter.Format(row));
        }
    }

    /// <summary>Checks that the rows so far are those of the file.</summary>
    /// <exception cref="CheckFailedException">They are not.</exception>
    /// <exception cref="GiottoException">The file is no trace, or cannot be read or written.</exception>
    [StackTraceHidden]
    public void Check()
    {
        RefuseIdleComparison();
        if (FindDifference() is not { } difference)
        {
            return;
        }

        if (Update)
        {
            Write(_path);
            return;
        }

        var actual = Path.Combine(Directory.CreateTempSubdirectory("giotto-").FullName, Path.GetFileName(_path));
        Write(actual);
        throw new CheckFailedException(
            $"{difference}\nThis run's trace is in {actual}. If it is right, run the test with {UpdateVariable}=1.");
    }

    private static double Valid(double value) => value >= 0 && double.IsFinite(value)
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), value, "A tolerance is a number from 0 up.");

    // A deterministic build gives a source a path such as /_/test/OvenTests.cs, whose root is above the output folder.
    private static string FolderOf(string sourceFile)
    {
        var tail = sourceFile.Split('/', 3) is ["", ['_', ..], var rest] ? rest : sourceFile;
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (Path.Combine(folder.FullName, tail) is var found && File.Exists(found))
            {
                return Path.GetDirectoryName(found)!;
            }
        }

        return AppContext.BaseDirectory;
    }

    private bool IsWanted(string name)
    {
        if (!_isWanted.TryGetValue(name, out var isWanted))
        {
            _isWanted[name] = isWanted = Only.Count == 0 || Only.Any(pattern => NamePatterns.Matches(pattern, name));
        }

        return isWanted;
    }

    // A comparison of nothing would pass for ever.
    private void RefuseIdleComparison()
    {
        var names = _comparison.Names.ToList();
        if (_isWanted.Count == 0)
        {
            throw new CheckFailedException($"The trace has got no rows. Add its method {nameof(Add)} to the run's Listeners.");
        }

        if (Only.FirstOrDefault(pattern => !names.Exists(name => NamePatterns.Matches(pattern, name))) is { } idle)
        {
            var remedy = Spelling.Suggest(idle, _isWanted.Keys, $"Rows have names such as '{_isWanted.Keys.First()}'.");
            throw new CheckFailedException($"No row of the run has a name like {Wording.Quote(idle)}.{remedy}");
        }
    }

    private string? FindDifference()
    {
        if (!File.Exists(_path))
        {
            return $"There is no stored trace {_path} yet.";
        }

        try
        {
            using var file = File.OpenRead(_path);
            var encoding = TextDecoder.Detect(file);
            file.Position = 0;
            var rows = new TraceRows(file, encoding, _path, _ => { });
            return _comparison.FirstDifference(rows, IsWanted, stored => Tolerance + (RelativeTolerance * Math.Abs(stored)));
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.CannotOpen(_path, "read", FileErrors.Reason(error, _path));
        }
    }

    private void Write(string path)
    {
        try
        {
            OutputFile.Replace(path, Encoding.UTF8.GetBytes(_text.ToString()));
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.CannotOpen(path, "written", FileErrors.Reason(error, path));
        }
    }
}
