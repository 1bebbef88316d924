using Giotto.Nodes;

namespace Giotto.Distribution;

internal static class PlacementFile
{
    public static Placement Read(string path) => Placement.Read(
        path,
        reason => RunErrors.CannotOpen(path, "read", reason),
        (_, line, message) => RunErrors.BadPlacement(path, line, message));
}
