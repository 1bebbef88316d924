using Microsoft.Extensions.Configuration;
using Robot;

// Edit the copy of appsettings.json beside the program while it runs, and the new gains apply at once.
var configuration = new ConfigurationBuilder()
    .AddJsonFile("appsettings.json", optional: false, reloadOnChange: true)
    .Build();

// SetUp creates the hardware wherever the machine runs, so the flag --isolated works too.
return GiottoApp.Run(args, options => options
    .SetUp(static setup => setup.Use(new Yard()).HandOver(new Dashboard(Console.Out)))
    .BindParameters(configuration.GetSection("Parameters")));
