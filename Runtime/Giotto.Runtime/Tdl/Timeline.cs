using System.Text;
using Giotto.ECode;

namespace Giotto.Tdl;

/// <summary>
/// The instants of one mode, decoded from its E code. The first enters the mode, and the last ends its period.
/// </summary>
internal sealed class Timeline
{
    private readonly Dictionary<string, int> _blockIndexes = [];

    public Timeline(ECodeModule code, Mode mode)
    {
        List<int> drivers = [];
        var key = new StringBuilder();
        var isLast = false;
        for (var address = mode.Begin; ;)
        {
            var (opcode, first, second, third, _) = code.Code[address];
            address++;
            if (opcode == Opcode.Call && code.Drivers[first] is not (GetDriver or SetDriver))
            {
                drivers.Add(first);
                key.Append((char)(first >> 16)).Append((char)first);
            }
            else if (opcode == Opcode.Jump)
            {
                // The end of the period goes on with the releases that entered the mode.
                address = first;
                isLast = true;
            }
            else if (opcode == Opcode.Future)
            {
                AddInstant(key.ToString(), drivers, mode.IsEmpty ? ECodeModule.None : third);
                if (isLast)
                {
                    return;
                }

                drivers.Clear();
                key.Clear();
                address = second;
            }
        }
    }

    /// <summary>
    /// The distinct things that instants do, each as the drivers that terminate, update, switch and release.
    /// Guards, samples and setters go with their <see cref="Activity"/>.
    /// </summary>
    public List<int[]> Blocks { get; } = [];

    /// <summary>For each instant, the index of its block.</summary>
    public List<int> Instants { get; } = [];

    /// <summary>For each instant, the time to the next, or -1 for never. After the last comes the second.</summary>
    public List<int> Delays { get; } = [];

    public bool HasTimesOf(Timeline other)
    {
        for (var instant = 0; instant < Delays.Count; instant++)
        {
            if (Delays.Count != other.Delays.Count || Delays[instant] != other.Delays[instant])
            {
                return false;
            }
        }

        return true;
    }

    private void AddInstant(string key, List<int> drivers, int delay)
    {
        if (_blockIndexes.TryAdd(key, Blocks.Count))
        {
            Blocks.Add([.. drivers]);
        }

        Instants.Add(_blockIndexes[key]);
        Delays.Add(delay);
    }
}
