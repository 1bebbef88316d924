namespace Bench;

/// <summary>The functions of Servo.tdl. This class is constructed in the machine's process.</summary>
public sealed partial class Servo(Motor motor)
{
    private const double Period = 0.001;
    private const double MostTorque = 150;

    /// <summary>Creates what the class needs, in the machine's process.</summary>
    public static void SetUp(MachineSetup setup)
    {
        var inertia = setup.Services.GetRequiredService<IConfiguration>().GetValue("Motor:Inertia", 0.02);
        var logger = setup.Services.GetRequiredService<ILogger<Servo>>();
        LogMotor(logger, inertia, Environment.ProcessId);
        setup.Use(new Motor(inertia, Period));
    }

    private static void Control(double target, double angle, double kp, double kd, ref double wanted, ref double lastAngle)
    {
        var speed = (angle - lastAngle) / Period;
        wanted = Math.Clamp((kp * (target - angle)) - (kd * speed), -MostTorque, MostTorque);
        lastAngle = angle;
    }

    [LoggerMessage(LogLevel.Information, "A motor with the inertia {Inertia} is simulated in the process {Process}.")]
    private static partial void LogMotor(ILogger logger, double inertia, int process);

    private double ReadAngle() => motor.Angle;

    private void SetTorque(double torque) => motor.Drive(torque);
}
