namespace Retry;

public partial class Server
{
    private int _questions;

    public static void Compute(int number, ref int square) => square = number * number;

    // A bad line, which loses the second question, and the fourth to the sixth.
    private bool ReadLine() => ++_questions is not (2 or (>= 4 and <= 6));
}
