namespace Robot;

/// <summary>One wheel. Each of the four instances in Rover.tdl has an object of this class.</summary>
public sealed partial class Wheel(int motor, Yard yard)
{
    /// <summary>A PI controller. The throttle is from -1 to 1, and the bias does not wind up beyond that.</summary>
    public static void Regulate(
        double target, double speed, double gain, double integralGain, ref double throttle, ref double bias, TaskTime time)
    {
        var error = target - speed;
        bias = Math.Clamp(bias + (integralGain * error * time.Slot.TotalSeconds), -1, 1);
        throttle = Math.Clamp(bias + (gain * error), -1, 1);
    }

    private double ReadEncoder(TaskTime time) => yard.Motors[motor].SpeedAt(time.Release);

    private void SetThrottle(double throttle, TaskTime time) => yard.Motors[motor].SetThrottle(throttle, time.Release);
}
