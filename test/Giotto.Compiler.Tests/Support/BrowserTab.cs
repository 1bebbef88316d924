using System.Collections.Concurrent;
using PuppeteerSharp;
using PuppeteerSharp.Input;

namespace Giotto.Compiler.Tests.Support;

/// <summary>A page in a headless Chromium of its own. An error in a script, or a breach of the policy, fails the test.</summary>
internal sealed class BrowserTab : IAsyncDisposable
{
    // Only a test that fails waits so long.
    private const int PatienceMs = 120_000;

    private readonly IBrowser _browser;
    private readonly ConcurrentQueue<string> _errors = new();

    private BrowserTab(IBrowser browser, IPage page)
    {
        _browser = browser;
        Page = page;
        page.DefaultTimeout = PatienceMs;
        page.PageError += (_, error) => _errors.Enqueue(error.Message);
        page.Console += (_, entry) =>
        {
            if (entry.Message.Type == ConsoleType.Error && !ExpectsErrors)
            {
                _errors.Enqueue(entry.Message.Text);
            }
        };
    }

    public IPage Page { get; }

    /// <summary>Whether the console may show errors, as it does for each request to a server that is gone.</summary>
    public bool ExpectsErrors { get; set; }

    /// <param name="address">A <c>file:</c> address, or one on loopback.</param>
    public static async Task<BrowserTab> Open(string address)
    {
        var browser = await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = Needs.Program("chromium", package: "chromium"),
            Timeout = PatienceMs,
            DefaultViewport = new ViewPortOptions { Width = 1280, Height = 1500 },
            Args =
            [
                "--disable-gpu", "--disable-quic", "--disable-component-update",

                // Chromium refuses to start as root with its sandbox.
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
        try
        {
            var tab = new BrowserTab(browser, (await browser.PagesAsync())[0]);
            await tab.Page.GoToAsync(address);
            await tab.Settle();
            return tab;
        }
        catch
        {
            await browser.DisposeAsync();
            throw;
        }
    }

    /// <summary>Waits for what has been asked for to be drawn. A new chart takes a frame to learn its width.</summary>
    public Task Settle() => Page.EvaluateFunctionAsync(
        "async () => { for (let frame = 0; frame < 3; frame++) { await new Promise(requestAnimationFrame); } }");

    /// <summary>The text of each element that a CSS selector finds.</summary>
    public Task<string[]> Texts(string selector) => Page.EvaluateFunctionAsync<string[]>(
        "selector => [...document.querySelectorAll(selector)].map(element => element.textContent)", selector);

    /// <summary>What the scripts have made of the page.</summary>
    public Task<string> Markup() => Page.EvaluateExpressionAsync<string>("document.querySelector('main').innerHTML");

    public async Task Click(string selector)
    {
        await Page.ClickAsync(selector);
        await Settle();
    }

    public async Task Type(string selector, string text)
    {
        await Page.TypeAsync(selector, text);
        await Settle();
    }

    /// <summary>Moves the pointer into an element, to shares of its width and its height.</summary>
    public async Task Point(string selector, double across, double down = 0.5)
    {
        var element = await Page.WaitForSelectorAsync(selector);
        await element.EvaluateFunctionAsync("element => element.scrollIntoView({ block: 'nearest' })");
        var box = await element.BoundingBoxAsync();
        var x = box.X + (box.Width * (decimal)across);
        var y = box.Y + (box.Height * (decimal)down);
        await Page.Mouse.MoveAsync(x, y, new MoveOptions { Steps = 2 });
        await Settle();
    }

    /// <summary>Drags across an element, between two shares of its width.</summary>
    public async Task Drag(string selector, double from, double to)
    {
        await Point(selector, from);
        await Page.Mouse.DownAsync();
        await Point(selector, to);
        await Page.Mouse.UpAsync();
        await Settle();
    }

    public async Task UseTheme(bool isDark)
    {
        var scheme = new MediaFeatureValue { MediaFeature = MediaFeature.PrefersColorScheme, Value = isDark ? "dark" : "light" };
        await Page.EmulateMediaFeaturesAsync([scheme]);
        await Settle();
    }

    /// <summary>How many pixels of a canvas have a colour of the theme, such as <c>series0</c>.</summary>
    public Task<int> Pixels(string canvas, string color) => Page.EvaluateFunctionAsync<int>(
        """
        (selector, name) => {
          const canvas = document.querySelector(selector);
          const hex = getComputedStyle(document.body).getPropertyValue(`--${name}`);
          const wanted = [1, 3, 5].map(at => parseInt(hex.slice(at, at + 2), 16));
          const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
          let found = 0;
          for (let at = 0; at < data.length; at += 4) {
            found += data[at + 3] > 150 && wanted.every((part, index) => Math.abs(data[at + index] - part) < 6);
          }
          return found;
        }
        """,
        canvas,
        color);

    public async ValueTask DisposeAsync()
    {
        await _browser.DisposeAsync();
        Assert.AreEqual("", string.Join('\n', _errors), "The page had errors.");
    }
}
