namespace Giotto.Compiler;

/// <summary>
/// How a module travels to other projects: in an assembly attribute, since reference assemblies drop resources.
/// </summary>
internal static class ModuleContract
{
    public const string Namespace = "Giotto.CompilerServices";

    public const string AttributeName = "ModuleAttribute";
}
