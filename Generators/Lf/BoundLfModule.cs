using Giotto.Compiler.Lf.Checking;
using Giotto.Diagnostics;
using Giotto.Generators.Binding;
using Giotto.Generators.Handover;

namespace Giotto.Generators.Lf;

/// <summary>LF calls no C#, so all that it needs is its class, which is null if it is unusable.</summary>
internal sealed record BoundLfModule(
    LfModule Module, string LinePath, ClassShape? Class, EquatableArray<Diagnostic> Diagnostics) : IBound
{
    public Notes Notes => Notes.None;

    public string FileName => $"{Module.Name}.lf";

    public static BoundLfModule Of(LfModule module, Project project)
    {
        var path = LinePaths.Of(module.File.Path, project.Compilation);
        return project.CheckClass(module.Name) is { IsError: true } problem
            ? new(module, path, null, new([new Diagnostic(module.File, module.Span, problem)]))
            : new(module, path, project[module.Name].Describe([]), new([]));
    }

    public string Emit() => LfEmitter.Emit(Module, LinePath, Class);
}
