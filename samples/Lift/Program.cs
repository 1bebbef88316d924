return GiottoApp.Run(args, options =>
{
    options.Duration = TimeSpan.FromSeconds(5);
    options.Listeners.Add(row =>
    {
        if (row.Kind is TraceKind.Event or TraceKind.Output && row.Name.StartsWith("Lift.", StringComparison.Ordinal))
        {
            Console.WriteLine($"{row.Time.TotalSeconds:0.000} s  {(row.Kind == TraceKind.Event ? "event" : "port ")} {row.Name[5..]} = {row.Value}");
        }
    });
});
