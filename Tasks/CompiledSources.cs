using Giotto.Compiler;
using Giotto.Text;
using Microsoft.Build.Framework;
using Microsoft.Build.Utilities;

namespace Giotto.Tasks;

/// <summary>
/// Lets the tasks of one build share a project's compiled sources. The folder of their E code tells projects apart.
/// </summary>
internal static class CompiledSources
{
    /// <summary>Reads the sources, and says so in the log, which thus shows each time that they are compiled.</summary>
    public static void AddSources(this FileCompiler compiler, ITaskItem[] sources, TaskLoggingHelper log)
    {
        log.LogMessage(MessageImportance.Normal, "Compiling {0}.", Wording.Count(sources.Length, "timing file"));
        foreach (var source in sources)
        {
            compiler.Add(source.GetMetadata("FullPath"));
        }
    }

    public static void Keep(IBuildEngine4 engine, string folder, FileCompiler compiler)
    {
        // MSBuild would keep an earlier one.
        _ = Take(engine, folder);
        engine.RegisterTaskObject(Key(folder), compiler, RegisteredTaskObjectLifetime.Build, allowEarlyCollection: false);
    }

    /// <returns>Null if this build has skipped the compilation, or has run it in another process.</returns>
    public static FileCompiler? Take(IBuildEngine4 engine, string folder) =>
        engine.UnregisterTaskObject(Key(folder), RegisteredTaskObjectLifetime.Build) as FileCompiler;

    private static (Type, string) Key(string folder) => (typeof(CompiledSources), Path.GetFullPath(folder));
}
