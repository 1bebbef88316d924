using Giotto.Sdk.Tests.Support;

namespace Giotto.Sdk.Tests;

[TestClass]
public sealed class WatchTests
{
    [TestMethod]
    public async Task AnEditOfATimingFileRestartsTheApp()
    {
        // The edit changes nothing but the body of a method, which hot reload would apply in place.
        var home = new Workspace().App().Write("M.lf", "MODULE M; IMPORT Out; BEGIN Out.String(\"first\"); Out.Ln; TIME ! TIMEOUT(600000) END M.");
        using var watch = Product.Start(home.Root, "dotnet", "watch");
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        var (log, errors) = (new List<string>(), watch.StandardError.ReadToEndAsync(CancellationToken.None));
        async Task Await(string line)
        {
            while (!log.Contains(line))
            {
                log.Add(await watch.StandardOutput.ReadLineAsync(patience.Token) ?? throw new AssertFailedException(string.Join('\n', log) + await errors));
            }
        }

        try
        {
            await Await("first");
            var restart = Await("other");

            // The app may run before the watcher listens.
            while (!restart.IsCompleted)
            {
                home.Write("M.lf", File.ReadAllText(home["M.lf"]).Replace("first", "other", StringComparison.Ordinal));
                await Task.WhenAny(restart, Task.Delay(TimeSpan.FromSeconds(30), CancellationToken.None));
            }

            await restart;
        }
        finally
        {
            watch.Kill(entireProcessTree: true);
        }

        Assert.AreEqual("first other", string.Join(' ', log.Where(line => line is "first" or "other")));
    }
}
