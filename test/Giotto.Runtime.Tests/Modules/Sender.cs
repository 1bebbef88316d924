namespace Giotto.Runtime.Tests;

/// <summary>The note that goes with each count.</summary>
public sealed record Notes(Func<int, string> Of);

public sealed partial class Sender(Notes notes)
{
    private static int FirstCount() => 100;

    private void Send(int reply, ref int count, ref string note, ref Parcel parcel)
    {
        note = notes.Of(++count);
        parcel = new Parcel { Label = note.Length < 100 ? note : null, Count = reply, Price = count / 8m, Tags = ["a,b", "]"] };
    }
}

public static partial class Receiver
{
    private static void Answer(int count, int offset, ref int reply) => reply = (reply / 2) + count + offset;
}
