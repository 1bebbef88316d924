using System.Globalization;
using Giotto.Compiler.Tests.Support;
using PuppeteerSharp.Input;

namespace Giotto.Compiler.Tests.Analysis;

/// <summary>The report's plots, used with the mouse and the keyboard of a real browser.</summary>
[TestClass]
public sealed class PlotTests : IDisposable
{
    private const string Pose = ".plot[data-ports^='Cart.track.pose.X']";

    private readonly ToolFolder _folder = new("""
        module Cart {
          type Pose;
          sensor double a, b, c, d;
          task track { output Pose pose; uses f(pose); }
          start mode on [100ms] { task [1] track(); }
        }
        """);

    public void Dispose() => _folder.Dispose();

    [TestMethod]
    public async Task AFieldIsChosenOverlaidZoomedAndRead()
    {
        await using var tab = await Open("--trace", _folder.With("a.csv", Trace(gainFrom500Ms: 1))["a.csv"]);
        Lines.AreEqual("Cart.a\nCart.b\nCart.c\nCart.d", await tab.Texts(".ports [aria-pressed=true]"));
        await tab.Type("input[type=search]", "pose");
        Lines.AreEqual("Cart.track.pose.X\nCart.track.pose.Y", await tab.Texts(".ports button"));

        await tab.Click(".ports button");
        Assert.IsGreaterThan(500, await tab.Pixels($"{Pose} canvas", "series0"));
        Assert.AreEqual(0, await tab.Pixels($"{Pose} canvas", "series1"));
        await tab.Point($"{Pose} select", 0.5);
        await tab.Page.SelectAsync($"{Pose} select", "Cart.track.pose.Y");
        await tab.Point($"{Pose} .u-over", 0.35);
        Assert.AreEqual("Cart.track.pose.X 3 Cart.track.pose.Y -3", await Legend(tab, Pose));
        Assert.IsGreaterThan(500, await tab.Pixels($"{Pose} canvas", "series1"));
        Assert.AreEqual("Cart.a 3", await Legend(tab, ".plot[data-ports='Cart.a']"));

        await tab.Drag($"{Pose} .u-over", 0.6, 0.8);
        await AllShow(tab, 600, 800);
        await tab.Point($"{Pose} .u-over", 0.75);
        Assert.AreEqual("Cart.track.pose.X 7 Cart.track.pose.Y -7", await Legend(tab, Pose));

        await tab.Page.Keyboard.DownAsync("Shift");
        await tab.Drag(".lanes .u-over", 0.25, 0.75);
        await tab.Page.Keyboard.UpAsync("Shift");
        await AllShow(tab, 500, 700);
        await tab.Page.Keyboard.PressAsync("-");
        await tab.Page.Keyboard.PressAsync("ArrowLeft");
        await AllShow(tab, 320, 720);
        await tab.Page.ClickAsync($"{Pose} .u-over", new ClickOptions { Count = 2 });
        await AllShow(tab, 0, 1_000);

        await tab.UseTheme(isDark: true);
        Assert.IsGreaterThan(500, await tab.Pixels($"{Pose} canvas", "series1"));
        await tab.Click($"{Pose} button");
        Assert.IsEmpty(await tab.Texts(".ports [aria-pressed=true]"));
    }

    [TestMethod]
    public async Task TwoRunsAreComparedInATableAndInEachPlot()
    {
        _folder.With("a.csv", Trace(gainFrom500Ms: 1)).With("b.csv", Trace(gainFrom500Ms: 2));
        await using var tab = await Open("--trace", _folder["a.csv"], "--compare", _folder["b.csv"]);
        Assert.AreEqual("Cart.track.pose.X|500 ms|10", string.Join('|', await tab.Texts(".departures td")));
        await tab.Point($"{Pose} .u-over", 0.65);
        Assert.AreEqual("Cart.track.pose.X (A) 6 Cart.track.pose.X (B) 12", await Legend(tab, Pose));
        Assert.IsGreaterThan(200, await tab.Pixels($"{Pose} canvas", "series1"));
        Assert.Contains("data-lanes=\"4\"", await tab.Markup());

        // One sample among thousands in a pixel still sets the axis.
        var range = await tab.Page.EvaluateFunctionAsync<double[]>("""
            () => {
              const times = Float64Array.from({ length: 1e6 }, (_, index) => index);
              const values = times.map(at => at === 123457 ? 9 : at === 765431 ? -4 : at % 7 === 0 ? NaN : 1);
              const points = samplePixels({ times, values }, new TimeWindow(0, 1e6), 300).filter(point => point !== null);
              return [Math.min(...points), Math.max(...points)];
            }
            """);
        Assert.AreEqual((-4, 9), (range[0], range[1]));

        // Sensor c has no number at all, and d the largest that there are.
        await tab.Click(".ports [value='Cart.d']");
        Assert.IsGreaterThan(200, await tab.Pixels(".plot[data-ports='Cart.d'] canvas", "series1"));
        Assert.AreEqual(1, await tab.Page.EvaluateExpressionAsync<int>(
            "new Set([...document.querySelectorAll('.u-over')].map(area => area.getBoundingClientRect().left)).size"));
    }

    // Each 100 ms the values take a step of 1.
    private static string Trace(int gainFrom500Ms) => "time_us,kind,name,value\n0,mode,Cart,on\n" + string.Concat(
        from step in Enumerable.Range(0, 11)
        let time = step * 100_000
        let x = step < 5 ? step : gainFrom500Ms * step
        select $"{time},sensor,Cart.a,{step}\n{time},sensor,Cart.b,0\n{time},sensor,Cart.c,NaN\n"
            + $"{time},sensor,Cart.d,{(step < 5 ? "" : "-")}1.7E+308\n"
            + string.Create(CultureInfo.InvariantCulture, $"{time},output,Cart.track.pose,{{X={x} Y={-step}}}\n")
            + $"{time},release,Cart.track,\n");

    private static async Task<string> Legend(BrowserTab tab, string plot) =>
        string.Join(' ', (await tab.Texts($"{plot} .u-label, {plot} .u-value")).Skip(2));

    private static async Task AllShow(BrowserTab tab, double fromMs, double toMs)
    {
        const double FewPixels = 4;
        await tab.Settle();
        var windows = await tab.Page.EvaluateExpressionAsync<double[][]>(
            "[...document.querySelectorAll('.chart')].map(chart => [chart.dataset.from / 1000, chart.dataset.to / 1000])");
        Assert.HasCount(6, windows);
        foreach (var window in windows)
        {
            Assert.AreEqual(fromMs, window[0], FewPixels);
            Assert.AreEqual(toMs, window[1], FewPixels);
        }
    }

    private Task<BrowserTab> Open(params string[] flags)
    {
        _folder.Succeeds($"report {string.Join(' ', flags)} -o @r.html");
        return BrowserTab.Open(new Uri(_folder["r.html"]).AbsoluteUri);
    }
}
