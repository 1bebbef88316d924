using System.Globalization;
using Giotto.Compiler.Tests.Support;

namespace Giotto.Compiler.Tests.Monitoring;

/// <summary>The page in a real browser, used as a person would.</summary>
[TestClass]
public sealed class MonitorPageTests
{
    private const string Level = "[data-series='Amp.level']";

    [TestMethod]
    public async Task APortIsChosenAGainIsChangedAndThePlotIsZoomed()
    {
        await using var bench = await Bench.Start();
        var app = bench.StartApp();
        await using var tab = await BrowserTab.Open(bench.Address);
        await Choose(tab, "Amp.level");
        await Until(tab, $"{Level} .u-series:last-child .u-value", "20");
        Assert.IsGreaterThan(50, await tab.Pixels($"{Level} canvas", "series0"));

        await Set(tab, "Amp.gain", "fast");
        await Until(tab, "[data-name='Amp.gain'] .problem", "GIO6010");
        await Set(tab, "Amp.gain", "3.5");
        await Until(tab, $"{Level} .u-series:last-child .u-value", "35");

        // The drag pauses the plots, and the app goes on.
        await tab.Click($"{Level} .u-over");
        var whole = await Window(tab);
        await tab.Drag($"{Level} .u-over", 0.5, 0.75);
        var zoomed = await Window(tab);
        Assert.AreEqual(0.25, (zoomed.To - zoomed.From) / (whole.To - whole.From), 0.02);
        await Set(tab, "Amp.gain", "NaN");
        await Until(tab, "[data-name='Amp.level'] .value", "NaN");
        Assert.AreEqual(zoomed, await Window(tab));

        // A field that is chosen during the pause gets its past.
        await Choose(tab, "Amp.scale.place.Y");
        await Until(tab, "[data-series='Amp.scale.place.Y'] .u-series:last-child .u-value", "-3");
        await tab.Click("#pause");
        await Until(tab, $"{Level} .u-series:last-child .u-value", "NaN");
        await tab.Click($"{Level} .join");
        await Until(tab, "[data-series='Amp.scale.place.Y Amp.level'] .u-legend", "Amp.level");

        await Choose(tab, "Amp.shown");
        await Set(tab, "Amp.note", Bench.Markup);
        await Until(tab, "[data-name='Amp.shown'] .value", Bench.Markup);
        await Until(tab, "[data-series='Amp.shown'] .u-legend", Bench.Markup);
        Assert.IsEmpty(await tab.Texts("img"));

        await Choose(tab, "Amp");
        await tab.Page.SelectAsync("[data-name='Amp.isOn'] select", "false");
        await tab.Click("[data-name='Amp.isOn'] button");
        await Until(tab, "[data-series='Amp'] .u-legend", "off");
        await Choose(tab, "Amp.scale");
        await Until(tab, "[data-series^='Amp.scale,'] .u-legend", "wcet2000");

        // Another program takes the name, and then the first one is back, but may not be changed.
        app.Dispose();
        await Until(tab, "#status", "ended");
        var other = bench.StartApp("Other");
        await Until(tab, "#ports", "Other.n");
        await tab.Page.WaitForFunctionAsync("() => document.querySelectorAll('.plot').length === 1");
        other.Dispose();
        bench.StartApp(canSet: false);
        await Until(tab, "[data-series='Amp.scale.place.Y Amp.level'] .u-series:last-child .u-value", "20");
        await Until(tab, "[data-name='Amp.gain'] .value", "2");
        Assert.IsEmpty(await tab.Texts("form"));
    }

    private static async Task Until(BrowserTab tab, string selector, string text) => await tab.Page.WaitForFunctionAsync(
        "(selector, text) => document.querySelector(selector)?.textContent.includes(text)", selector, text);

    private static async Task Choose(BrowserTab tab, string name)
    {
        await tab.Page.WaitForSelectorAsync($"[data-name='{name}']");
        await tab.Click($"[data-name='{name}'] [type=checkbox]");
    }

    private static async Task Set(BrowserTab tab, string name, string value)
    {
        var input = await tab.Page.WaitForSelectorAsync($"[data-name='{name}'] [type=text]");
        await input.EvaluateFunctionAsync("input => { input.focus(); input.select(); }");
        await tab.Page.Keyboard.SendCharacterAsync(value);
        await tab.Page.Keyboard.PressAsync("Enter");
    }

    private static async Task<(double From, double To)> Window(BrowserTab tab)
    {
        var ends = await tab.Page.EvaluateFunctionAsync<string[]>(
            "selector => ['from', 'to'].map(end => document.querySelector(selector).dataset[end])", $"{Level} .chart");
        return (double.Parse(ends[0], CultureInfo.InvariantCulture), double.Parse(ends[1], CultureInfo.InvariantCulture));
    }
}
