namespace Giotto.ECode.Sections;

/// <summary>A named part of an ECG2 file, which holds what one extension of TDL adds to a module.</summary>
internal abstract class ExtensionSection(string name)
{
    public string Name { get; } = name;

    /// <summary>A section is written only for a module that needs it, so that older releases read all others.</summary>
    public abstract bool IsNeeded(ECodeModule module);

    public abstract void Write(ECodeModule module, ByteWriter file);

    /// <returns>The module with the section's content added.</returns>
    public abstract ECodeModule Read(ECodeModule module, ByteReader file);
}
