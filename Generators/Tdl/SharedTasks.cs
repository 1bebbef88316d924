using Giotto.Generators.Emitting;

namespace Giotto.Generators.Tdl;

/// <summary>Writes, once for a project, the classes of the task groups that use nothing of their module's class.</summary>
internal static class SharedTasks
{
    public const string FileName = "SharedTasks.g.cs";

    public static IEnumerable<string> ClassesOf(BoundModule module) => module.Class is null || module.SharedCallees.Count == 0
        ? []
        : TaskGroup.Of(module.Code)
            .Select(group => new TasksEmitter(module, group))
            .Where(tasks => tasks.IsShared)
            .Select(tasks => tasks.Text(tasks.SharedName));

    public static string Emit(IEnumerable<string> classes)
    {
        var code = new CodeWriter(
            "By Giotto.Sdk, for the TDL modules whose tasks call only static methods of other classes.");
        code.Namespace(CSharpNames.GeneratedNamespace, () =>
        {
            foreach (var text in classes.Distinct())
            {
                code.Gap();
                code.Line(text);
            }
        });
        return code.ToString();
    }
}
