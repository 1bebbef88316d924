using System.Device.Gpio;
using Microsoft.Extensions.Options;
using Plant;

var builder = Host.CreateApplicationBuilder(args);
builder.Services.Configure<Wiring>(builder.Configuration.GetSection(nameof(Wiring)));
builder.Services.AddSingleton(services => services.GetRequiredService<IOptions<Wiring>>().Value is { UseHardware: false } wiring
    ? new GpioController(new SimulatedPins(wiring))
    : new GpioController());
builder.Services.AddGiotto(GiottoApp.Modules).AddGiottoFlags(args);
builder.Services.AddHostedService<OrderDesk>();
builder.Build().Run();
