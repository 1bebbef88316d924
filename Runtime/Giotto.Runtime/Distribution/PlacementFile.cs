using Giotto.Nodes;
using Giotto.Text;

namespace Giotto.Distribution;

internal static class PlacementFile
{
    public static Placement Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            var bytes = new byte[Placement.LargestFile + 1];
            var length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= Placement.LargestFile
                ? new Placement(path, TextDecoder.Decode(bytes[..length]), (line, message) => RunErrors.BadPlacement(path, line, message))
                : throw RunErrors.CannotOpen(path, "read", $"it is larger than {Wording.Number(Placement.LargestFile)} bytes");
        }
        catch (Exception error) when (FileErrors.Covers(error))
        {
            throw RunErrors.CannotOpen(path, "read", FileErrors.Reason(error, path));
        }
    }
}
