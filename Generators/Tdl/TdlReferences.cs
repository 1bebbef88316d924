using Giotto.Compiler.Tdl;
using Giotto.Generators.Binding;

namespace Giotto.Generators;

/// <summary>The TDL modules among the modules of referenced assemblies.</summary>
internal static class TdlReferences
{
    /// <summary>
    /// Leaves out a module that has no contract, or one that cannot be read; the build task reports that.
    /// </summary>
    public static List<ReferencedModule> Decode(IEnumerable<ModuleReference> references) =>
        [.. references.Select(TryDecode).OfType<ReferencedModule>()];

    public static bool IsTemplate(this ModuleReference reference) => reference.TryDecode()?.Interface.IsTemplate == true;

    public static ReferencedModule? TryDecode(this ModuleReference reference)
    {
        try
        {
            return new ReferencedModule(TdlContract.Decode(reference.Contract), reference.Assembly);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
