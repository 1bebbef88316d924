using Heating;

return GiottoApp.Run(args, options =>
{
    options.Duration = TimeSpan.FromSeconds(8);
    options.Use(new House());
    options.Listeners.Add(row =>
    {
        if (row is { Kind: TraceKind.Mode, Name: "Thermostat" })
        {
            Console.WriteLine($"-- mode {row.Value} at {row.Time.TotalSeconds:0.0} s");
        }
    });
});
