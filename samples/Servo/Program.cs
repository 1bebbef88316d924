using Bench;

var recorder = new Recorder();
var builder = WebApplication.CreateSlimBuilder(args);
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.TypeInfoResolverChain.Add(ApiJson.Default));

// appsettings.json isolates the machine. Run with --Giotto:Isolated=false to see what that is good for.
builder.Services.AddGiotto(GiottoApp.Modules, options => options.SetUp(Servo.SetUp).Listeners.Add(recorder.Listen));
builder.Services.AddGiottoFlags(args);

var app = builder.Build();
app.UseDefaultFiles().UseStaticFiles();
app.MapHealthChecks("/health");
app.MapGet("/samples", (long after = -1) => recorder.After(after));
app.MapGet("/status", (EMachine machine) => Status.Of(machine));
app.MapPut("/target", (Target target, EMachine machine) =>
{
    if (target.Degrees is not (>= -180 and <= 180))
    {
        return Results.Text("A target is from -180 to 180 degrees.", statusCode: StatusCodes.Status400BadRequest);
    }

    machine.Feed<Servo>(servo => servo.Module.Target = target.Degrees);
    return Results.NoContent();
});
app.Run();
