using System.Diagnostics;
using Giotto.Tests;
using PuppeteerSharp;

namespace Giotto.Benchmarks;

/// <summary>The real <c>giotto monitor</c> in a process of its own, with its page in a headless Chromium.</summary>
internal sealed class Watcher : IDisposable
{
    private readonly Process _tool;
    private readonly IBrowser _browser;

    public Watcher(string tool)
    {
        var options = new LaunchOptions
        {
            ExecutablePath = SystemPrograms.Find("chromium") ?? throw new InvalidOperationException("This needs chromium."),
            DefaultViewport = new ViewPortOptions { Width = 1440, Height = 900 },
            Args = ["--disable-gpu", "--disable-component-update", .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>()],
        };
        _browser = Puppeteer.LaunchAsync(options).Result;
        _tool = Process.Start(new ProcessStartInfo("dotnet", [tool, "monitor", Name])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        _tool.BeginErrorReadLine();
        Page = _browser.PagesAsync().Result[0];
        Page.GoToAsync(_tool.StandardOutput.ReadLine()).Wait();
    }

    public string Name { get; } = $"benchmark-{Environment.ProcessId}";

    public IPage Page { get; }

    public Process Tool => _tool;

    /// <summary>Ticks the box of a port, once a run has that.</summary>
    public void Plot(string port)
    {
        var box = Page.WaitForSelectorAsync($"[data-name='{port}'] [type=checkbox]").Result;
        box.EvaluateFunctionAsync("box => box.click()").Wait();
    }

    public void Dispose()
    {
        _browser.Dispose();
        _tool.Kill();
        _tool.Dispose();
    }
}
