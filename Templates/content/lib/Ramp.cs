namespace Company.GiottoLibrary1;

/// <summary>The functions that Ramp.tdl uses.</summary>
public partial class Ramp
{
    /// <summary>Rises by one step, up to 1.</summary>
    public static void Rise(ref double level) => level = Math.Min(1, level + Step);
}
