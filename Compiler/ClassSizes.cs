using Giotto.Compiler.Easm;
using Giotto.Compiler.Lf.Checking;
using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl;
using Giotto.Compiler.XGiotto;
using Giotto.Diagnostics;
using Giotto.ECode;

namespace Giotto.Compiler;

/// <summary>
/// Refuses a module whose generated C# would have a class with too many methods or fields. The C# compiler takes minutes
/// over such a class, and then .NET does not load it.
/// </summary>
internal static class ClassSizes
{
    public static Diagnostic? Check(CompiledModule module) => Check(
        module.File,
        module.NameSpan,
        module.Code.Ports.Count(port => port.Kind != PortKind.Constant)
            + module.Code.Ports.Count(port => port.Kind is PortKind.Sensor or PortKind.Parameter or PortKind.TemplateInput)
            + module.Code.Instances.Count,
        module.Code.Guards.Count + module.Code.Drivers.Count(driver => driver switch
        {
            CopyDriver copy => copy.Targets.Count > 0,
            TerminateDriver terminate => module.Code.Tasks[terminate.Task].Outputs.Count > 0,
            _ => driver is not StopDriver,
        }));

    public static Diagnostic? Check(CompiledProgram program) => Check(
        program.Model.File,
        program.Model.Syntax.Name.Span,
        program.Code.Ports.Count + program.Code.Ports.Count(port => port.IsSensor) + program.Code.Events.Count,
        program.Code.Tasks.Count + program.Code.Functions.Count);

    public static Diagnostic? Check(CompiledMachine machine) => Check(
        machine.File,
        machine.NameSpan,
        machine.Code.Ports.Count + machine.Code.Ports.Count(port => port.Memory == Giotto.Easm.EMemory.Environment),
        machine.Code.Functions.Count(function => function.IsExternal) + machine.Code.Ports.Count(port => port.Uses.Length > 0));

    public static Diagnostic? Check(LfModule module) => Check(
        module.File,
        module.Span,
        [
            2 * module.Processes.Count,
            .. module.Processes.Select(process => process.Locals.Count + process.Parameters.Count),
            .. module.Types.Select(type => Math.Max(type.Fields.Count, 2 * type.Symbols.Count)),
        ]);

    private static Diagnostic? Check(SourceFile file, TextSpan name, params int[] members) =>
        members.Max() > Limits.ClassMembers ? new Diagnostic(file, name, ProjectErrors.TooManyMembers(members.Max())) : null;
}
