namespace Giotto.Kernel;

/// <summary>What the modules of a machine can ask of the run around them.</summary>
internal sealed class Surroundings
{
    private readonly Dictionary<Type, object> _shared = [];

    /// <summary>Finds what the user supplied for a module's class or its constructor.</summary>
    public required Func<Type, object?> Supply { get; init; }

    /// <summary>Takes what does not end the run, but should be known. It never blocks.</summary>
    public required Action<string> Warn { get; init; }

    /// <summary>Whether the modules are linked only for the types of their ports, with no object of their classes.</summary>
    public bool IsMirror { get; init; }

    /// <summary>Whether a module runs on this node.</summary>
    public Func<string, bool> IsPlacedHere { get; init; } = _ => true;

    /// <summary>Is told of each instance and its parent, before anyone asks where that runs.</summary>
    public Action<string, string>? PlaceInstance { get; init; }

    /// <summary>Canceled when the run ends, once the hardware is safe.</summary>
    public CancellationToken Ending { get; init; }

    /// <summary>The file that places the modules, if there is one.</summary>
    public string? PlacementFile { get; init; }

    /// <summary>Set if the run is a simulated node.</summary>
    public NodeRecording? NodeRecording { get; set; }

    /// <summary>Adds an object that the modules of a language share, such as its settings.</summary>
    public T Add<T>(T shared)
        where T : class
    {
        _shared.Add(typeof(T), shared);
        return shared;
    }

    public T Get<T>()
        where T : class => (T)_shared[typeof(T)];

    /// <summary>The shared object of this type, created for whoever asks first.</summary>
    public T Get<T>(Func<T> create)
        where T : class => (T?)_shared.GetValueOrDefault(typeof(T)) ?? Add(create());
}
