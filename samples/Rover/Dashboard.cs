using System.Numerics;

namespace Robot;

/// <summary>Prints a line for each report, and a map of them all when the run ends.</summary>
public sealed class Dashboard(TextWriter output) : IDisposable
{
    private const int ColumnsPerMetre = 12;
    private const int RowsPerMetre = 4;

    private readonly Dictionary<(int Row, int Column), char> _marks = [];

    /// <summary>Reports where the rover is.</summary>
    public void Show(TimeSpan time, Status status, Vector3 pose, double speed)
    {
        var heading = float.RadiansToDegrees(pose.Z);
        output.WriteLine(
            $"{time.TotalSeconds,5:0.0} s  {status,-8} x {pose.X,5:0.00} m  y {pose.Y,5:0.00} m  "
            + $"heading {heading,4:0}°  wheel {speed,5:0.00} m/s");
        var cell = ((int)MathF.Round(-pose.Y * RowsPerMetre), (int)MathF.Round(pose.X * ColumnsPerMetre));
        _marks[cell] = status == Status.Stopped ? '!' : _marks.GetValueOrDefault(cell, 'o');
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        if (_marks.Count == 0)
        {
            return;
        }

        output.WriteLine("\nThe rover's way, with '!' where it stopped:\n");
        var columns = Range(_marks.Keys.Select(cell => cell.Column));
        foreach (var row in Range(_marks.Keys.Select(cell => cell.Row)))
        {
            var cells = columns.Select(column => _marks.GetValueOrDefault((row, column), '.'));
            output.WriteLine($"    {string.Concat(cells)}");
        }

        output.WriteLine();
    }

    private static List<int> Range(IEnumerable<int> used) => [.. Enumerable.Range(used.Min(), used.Max() - used.Min() + 1)];
}
