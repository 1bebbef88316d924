namespace Giotto.Runtime.Tests;

public sealed partial class Twin(Mishaps mishaps)
{
    private void First(ref int count) => mishaps.Count("first", ref count);

    private void Second(ref int count) => mishaps.Count("second", ref count);
}
