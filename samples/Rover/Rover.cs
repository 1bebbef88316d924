using System.Numerics;

namespace Robot;

/// <summary>What the rover's lamp shows.</summary>
public enum Status
{
    /// <summary>The program has ended.</summary>
    Off,

    /// <summary>It follows its route.</summary>
    Driving,

    /// <summary>Something touches its bumper.</summary>
    Stopped,

    /// <summary>It is at the end of its route.</summary>
    Parked,
}

/// <summary>The functions of Rover.tdl.</summary>
public sealed partial class Rover(Yard yard, RunControl control, Dashboard? dashboard = null)
{
    /// <summary>The distance between the left and the right wheels, in metres.</summary>
    public const double TrackWidth = 0.4;

    private const double CloseEnough = 0.35;

    /// <summary>Moves the pose on by what the wheels have turned in one step.</summary>
    public static void Track(
        double frontLeft, double frontRight, double rearLeft, double rearRight, ref Vector3 pose, TaskTime time)
    {
        var left = (frontLeft + rearLeft) / 2 * time.Slot.TotalSeconds;
        var right = (frontRight + rearRight) / 2 * time.Slot.TotalSeconds;
        var ahead = (float)(left + right) / 2;
        pose += new Vector3(ahead * MathF.Cos(pose.Z), ahead * MathF.Sin(pose.Z), (float)((right - left) / TrackWidth));
    }

    /// <summary>Turns towards the waypoint, and slows down while that is not ahead.</summary>
    public static void Steer(Vector3 pose, Vector2 waypoint, double cruise, ref double left, ref double right)
    {
        var way = waypoint - pose.AsVector2();
        var angle = Math.IEEERemainder(Math.Atan2(way.Y, way.X) - pose.Z, Math.Tau);
        var speed = cruise * Math.Max(0, Math.Cos(angle)) * Math.Min(1, way.Length() / CloseEnough);
        var turn = Math.Clamp(angle, -1, 1) * 2 * TrackWidth;
        left = speed - turn;
        right = speed + turn;
    }

    // It waits for a server, which only a background task may do.
    private static async Task<(Vector2 Waypoint, bool Arrived, int Leg)> Plan(
        Vector3 pose, int leg, CancellationToken cancellation)
    {
        var route = await MapServer.GetRouteAsync(cancellation);
        var isThere = Vector2.Distance(pose.AsVector2(), route[leg]) < CloseEnough;
        var next = isThere ? Math.Min(leg + 1, route.Count - 1) : leg;
        return (route[next], isThere && next == leg, next);
    }

    // A console may block, so this is a background task too.
    private void Show(Vector3 pose, Status status, double speed, TaskTime time) =>
        dashboard?.Show(time.Release, status, pose, speed);

    private bool ReadBumper(TaskTime time) => yard.IsBlockedAt(time.Release);

    private void SetLamp(Status status)
    {
        if (status == Status.Parked)
        {
            control.End();
        }
    }
}
