namespace Serial;

/// <summary>The host's side of the driver: it passes each reading on to the sensor of the TDL module.</summary>
public partial class Uart
{
    public Uart(ModuleView<Uart> driver, ModuleView<Tank> tank)
    {
        var readings = driver.Module.Readings;
        _ = Repeat(async () => tank.Module.Level = await readings.ReceiveLevelAsync());
        _ = Repeat(async () =>
        {
            await readings.ReceiveGarbledAsync();
            Console.WriteLine($"{++Garbled} garbled so far");
        });
    }

    public int Garbled { get; private set; }

    // The end of the run cancels the receive, and so this.
    private static async Task Repeat(Func<Task> step)
    {
        while (true)
        {
            await step();
        }
    }
}
