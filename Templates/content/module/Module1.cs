#if (projectNamespace != "")
namespace Company.Namespace1;

#endif
/// <summary>The functions that Module1.tdl uses.</summary>
public partial class Module1
{
    /// <summary>Counts its own runs.</summary>
    public static void Count(ref int ticks) => ticks++;
}
