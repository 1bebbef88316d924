namespace Giotto.Runtime.Tests;

public sealed partial class Press(Script script)
{
    private void Pause(int amount) => script.Call(amount < 0 ? throw new FormatException("boom") : "slow");

    private int GetOffset() => script.Level;

    private void SetTotal(int total) => script.Drive = total;
}

public sealed partial class Relay(Script script)
{
    private void Pause() => script.Call("slow");
}
