using System.ComponentModel;
using System.Reflection;
using Giotto.App;

namespace Giotto.CompilerServices;

/// <summary>Lets an app's assembly run as the child process of an isolated machine. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
[AttributeUsage(AttributeTargets.Assembly)]
public abstract class IsolatedAppAttribute : Attribute
{
    /// <summary>The app's <c>GiottoApp.Modules</c>.</summary>
    public abstract IReadOnlyList<ModuleDefinition> Modules { get; }

    /// <summary>Whether the assembly has a module initializer that calls <see cref="EnterNativeChild"/>.</summary>
    public virtual bool HasNativeEntry => false;

    /// <summary>That of the running program, if it has one.</summary>
    internal static IsolatedAppAttribute? OfThisProcess =>
        Assembly.GetEntryAssembly()?.GetCustomAttribute<IsolatedAppAttribute>();

    /// <summary>Makes the bus for a URL, if the project has one.</summary>
    public virtual Bus? Connect(string url) => null;

    /// <summary>
    /// In a child that Native AOT has compiled, runs the machine and ends the process. Elsewhere it returns at once:
    /// with a JIT, a module initializer that does not return would block every other thread in that module's code.
    /// </summary>
    /// <param name="app">The generated class. The initializers of the apps that it references come first, and pass.</param>
    protected static void EnterNativeChild(Type app)
    {
        ArgumentNullException.ThrowIfNull(app);
        if (Isolation.Inheritance.IsWaiting && Isolation.Inheritance.IsNative && app.Assembly == Assembly.GetEntryAssembly())
        {
            ChildRun.Enter();
        }
    }
}
