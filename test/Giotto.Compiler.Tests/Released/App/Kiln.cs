using Works;

namespace App;

public partial class Kiln(Bench bench, int margin = 2)
{
    private static string Greeting() => "=ready";

    private static int FirstRun() => 100;

    private static bool IsValid(in Sample sample) => sample.IsValid;

    private static bool IsOpen(bool door, double heat) => door || heat > 27;

    private static void Describe(Sample sample, Grade grade, ref string text, ref char mark)
    {
        text = $"{sample.Note} is {grade}";
        mark = sample.Mark;
    }

    private bool IsHot(double heat) => heat > 10 + margin;

    // In real time the third run takes longer than its LET.
    private void Control(double heat, int mean, int voltage, ref float power, ref long energy, ref int runs)
    {
        power = (float)((power / 2) + (heat * Gain));
        energy += mean + voltage;
        bench.Compute(++runs == 103 ? 17 : 0.5);
    }

    private double ReadHeat() => bench.Read("heat") / 2.0;

    private void SetPower(float power) => bench.Log($"power {power}");

    private void Show(string display) => bench.Log($"display {display}");

    private void SetEcho(Sample echo) => bench.Log($"echo {echo.Level} {echo.Phases[1]}");
}
