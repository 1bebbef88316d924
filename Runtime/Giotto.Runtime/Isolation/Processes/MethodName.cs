using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Giotto.Isolation;

/// <summary>A method that another process of the same program can find and call, since it holds on to no object.</summary>
[UnconditionalSuppressMessage("Trimming", "IL2057", Justification = Kept)]
[UnconditionalSuppressMessage("Trimming", "IL2072", Justification = Kept)]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = Kept)]
[UnconditionalSuppressMessage("Trimming", "IL2070", Justification = Kept)]
internal sealed record MethodName(string Type, string Method)
{
    private const string Kept = "The program has made a delegate of the method, which keeps it and its name.";
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance;

    /// <exception cref="GiottoException">The delegate needs something of this process.</exception>
    public static MethodName Of(Delegate call)
    {
        // The compiler puts the lambdas that capture nothing into one class of this name, which has no state.
        var method = call.Method;
        var isFree = call.Target is null || call.Target.GetType().Name == "<>c";
        return isFree && method is { IsGenericMethod: false, DeclaringType: { IsGenericType: false } type }
            ? new MethodName(type.AssemblyQualifiedName!, method.Name)
            : throw IsolationErrors.SetUpNotStatic(Readable(method.Name));
    }

    public static MethodName Transfer(MethodName? name, Message message) =>
        new(message.Text(name?.Type ?? ""), message.Text(name?.Method ?? ""));

    /// <exception cref="GiottoException">The program has no such method.</exception>
    public Action<T> Find<T>()
    {
        var type = System.Type.GetType(Type);
        var method = type?.GetMethod(Method, Any, [typeof(T)]) ?? throw IsolationErrors.ProgramChanged();
        return method.CreateDelegate<Action<T>>(method.IsStatic ? null : RuntimeHelpers.GetUninitializedObject(type!));
    }

    // The compiler names a lambda as in <Main>b__0_1, and a local function as in <Main>g__Wire|0_1.
    private static string? Readable(string name) => name.Split(">g__") is [_, var local] ? local.Split('|')[0]
        : name.StartsWith('<') ? null
        : name;
}
