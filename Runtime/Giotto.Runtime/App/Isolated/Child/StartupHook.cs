using Giotto.App;

/// <summary>
/// Where a child process begins, unless Native AOT has compiled it. .NET calls the class of this name, in no namespace,
/// before <c>Main</c>, when the environment names its assembly. Only that of a child does.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => ChildRun.Enter();
}
