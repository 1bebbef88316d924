using System.Text.Json.Serialization;

namespace Bench;

/// <summary>The body of <c>PUT /target</c>.</summary>
public sealed record Target([property: JsonRequired] double Degrees);

/// <summary>The body of <c>GET /status</c>. The lateness is in microseconds.</summary>
public sealed record Status(
    bool IsIsolated, double Target, double Angle, long Instants, double LatenessP99, long Overruns,
    long LostRows, int Collections)
{
    public static Status Of(EMachine machine)
    {
        var servo = machine.Snapshot<Servo>().Module;
        var statistics = machine.GetStatistics();
        return new Status(
            machine.ChildProcessId is not null,
            servo.Target,
            servo.Angle,
            statistics.Instants,
            statistics.LatenessP99.TotalMicroseconds,
            statistics.Overruns,
            statistics.LostRows,
            GC.CollectionCount(0));
    }
}

/// <summary>Lets the app publish with Native AOT.</summary>
[JsonSerializable(typeof(Target))]
[JsonSerializable(typeof(Status))]
[JsonSerializable(typeof(List<Sample>))]
internal sealed partial class ApiJson : JsonSerializerContext;
