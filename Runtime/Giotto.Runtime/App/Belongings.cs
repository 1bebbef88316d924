namespace Giotto.App;

/// <summary>
/// The objects that were handed over to a run. The nodes of one process share them, and the last to end disposes them.
/// </summary>
internal sealed class Belongings
{
    private readonly List<object> _objects = [];
    private int _runs;

    public void Add(object item)
    {
        if (!_objects.Exists(other => ReferenceEquals(other, item)))
        {
            _objects.Add(item);
        }
    }

    public void Join() => Interlocked.Increment(ref _runs);

    /// <returns>What the leaving run is to dispose, the last that was handed over first.</returns>
    public List<object> Leave()
    {
        if (Interlocked.Decrement(ref _runs) > 0)
        {
            return [];
        }

        List<object> objects = [.. _objects];
        objects.Reverse();
        _objects.Clear();
        return objects;
    }
}
