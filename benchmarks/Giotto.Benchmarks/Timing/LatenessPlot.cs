using System.Xml.Linq;

namespace Giotto.Benchmarks;

/// <summary>Draws lateness against percentile as SVG, with both axes logarithmic.</summary>
internal static class LatenessPlot
{
    private const int Left = 70;
    private const int Right = 610;
    private const int Top = 50;
    private const int Bottom = 350;
    private const int Nines = 4;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] Colours = ["#0072b2", "#d55e00", "#009e73", "#777777"];
    private static readonly string[] Times = ["0.1 µs", "1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms"];
    private static readonly (double Fraction, string Label)[] Percentiles = [(0.5, "50%"), (0.9, "90%"), (0.99, "99%"), (0.999, "99.9%"), (0.9999, "99.99%")];

    public static string Draw(IReadOnlyList<(string Name, List<double> Sorted)> series)
    {
        var fractions = Enumerable.Range(1, 200).Select(step => 1 - Math.Pow(10, -Nines * step / 200.0)).ToList();
        return new XElement(
            Svg + "svg",
            Attributes(("viewBox", "0 0 760 400"), ("font-family", "sans-serif"), ("font-size", 13)),
            new XElement(Svg + "rect", Attributes(("width", 760), ("height", 400), ("fill", "white"))),
            Label(Left, 26, "Lateness at 1 kHz: lower is better", "start"),
            Label((Left + Right) / 2, 392, "share of periods that were no later", "middle"),
            Times.Index()
                .Select(time => Y(Math.Pow(10, time.Index - 1)) is var y ? new[] { Rule(Left, y, Right, y), Label(Left - 8, y + 4, time.Item, "end") } : []),
            Percentiles.Select(mark =>
                new[] { Rule(X(mark.Fraction), Top, X(mark.Fraction), Bottom), Label(X(mark.Fraction), Bottom + 20, mark.Label, "middle") }),
            series.Index().Select(line => new[]
            {
                new XElement(Svg + "polyline", Attributes(
                    ("points", string.Join(' ', fractions.Select(fraction => $"{X(fraction):0.#},{Y(Statistics.Quantile(line.Item.Sorted, fraction)):0.#}"))),
                    ("fill", "none"),
                    ("stroke", Colours[line.Index]),
                    ("stroke-width", 2))),
                Label(Right + 16, Top + 12 + (22 * line.Index), line.Item.Name, "start", Colours[line.Index]),
            })) + "\n";
    }

    private static double X(double fraction) => Math.Round(Left - ((Right - Left) * Math.Log10(1 - fraction) / Nines), 1);

    private static double Y(double microseconds) =>
        Math.Round(Bottom - ((Bottom - Top) * Math.Clamp(Math.Log10(microseconds) + 1, 0, Times.Length - 1) / (Times.Length - 1)), 1);

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] pairs) =>
        pairs.Select(pair => new XAttribute(pair.Name, pair.Value));

    private static XElement Rule(double x1, double y1, double x2, double y2) =>
        new(Svg + "line", Attributes(("x1", x1), ("y1", y1), ("x2", x2), ("y2", y2), ("stroke", "#e0e0e0")));

    private static XElement Label(double x, double y, string text, string anchor, string colour = "#222222") =>
        new(Svg + "text", Attributes(("x", x), ("y", y), ("text-anchor", anchor), ("fill", colour)), text);
}
