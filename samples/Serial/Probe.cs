namespace Serial;

public partial class Probe(Chip chip)
{
    // The level rises by 5 with each frame, and every seventh frame has a flipped bit.
    public static void Next(ref byte value, ref int count)
    {
        var (frame, place) = Math.DivRem(count++, 3);
        value = (byte)(place switch
        {
            0 => 0x7E,
            1 => 5 * frame,
            _ => ~(5 * frame) ^ (frame % 7 == 6 ? 1 : 0),
        });
    }

    private void Send(byte value) => chip.Receive(value);
}
