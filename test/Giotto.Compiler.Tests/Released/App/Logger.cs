using Works;

namespace App;

public partial class Logger(Bench bench) : Device
{
    private uint _reads;

    public override uint In(uint address, int size) => 29 * ++_reads;

    public override void Out(uint address, int size, uint value)
    {
        bench.Log($"out {address} {size} {value}");
        Interrupt(2);
    }
}
