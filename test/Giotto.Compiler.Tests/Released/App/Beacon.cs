using Works;

namespace App;

public partial class Beacon(Bench bench)
{
    private int GetLight() => bench.Read("light");

    private void SetFlashes(int flashes) => bench.Log($"flashes {flashes}");

    private void SetSum(int sum) => bench.Log($"sum {sum}");
}
