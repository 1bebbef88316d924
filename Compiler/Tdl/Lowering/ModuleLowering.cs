using Giotto.Compiler.Tdl.Checking;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.ECode;

namespace Giotto.Compiler.Tdl.Lowering;

/// <summary>Turns a checked module into E code, in the order of the report's listings.</summary>
internal static class ModuleLowering
{
    public static CompiledModule Lower(ModuleUnit unit)
    {
        var builder = new CodeBuilder(unit.Declarations);
        EmitInitialization(unit.Declarations, builder);
        var unrolls = TableLowering.CanUnroll(unit);
        var modes = unit.Modes
            .Select(mode => unrolls ? new ModeLowering(mode, builder).Lower() : TableLowering.Lower(mode, builder))
            .ToList();
        var hasStub = unrolls && unit.Declarations.Tasks.Any(task => task.Symbol.IsPublic);
        if (hasStub && unit.Modes.FirstOrDefault(mode => mode.IsStart) is { } start)
        {
            modes.Add(new ModeLowering(start, builder).LowerStub());
        }

        // A sensor that no mode here reads gets its driver now: a client may read it.
        var tables = unit.Scope.Interface!;
        var ports = unit.Declarations.Ports.Zip(tables.Ports, (port, entry) => entry with
        {
            Source = port.Source is null ? null : new PortFunction(port.Source.Name, builder.GetDriver(port)),
            Setter = port.Setter is null ? null : new PortFunction(port.Setter.Name, builder.SetDriver(port)),
        }).ToList();
        var imports = unit.Imports.Select(import => import!.Interface!).ToList();
        var code = tables with
        {
            Imports = [.. imports.Select(import => new ModuleImport(import.Name, import.Key))],
            Ports = [.. ports, .. unit.Constants],
            Drivers = builder.Drivers,
            Guards = builder.Guards,
            Modes = modes,
            Code = builder.Code,
            Instances = unit.Instances,
            Uses = unit.Scope.Uses,
        };
        return new CompiledModule(code, unit.Diagnostics.File, unit.Syntax.Name.Span)
        {
            Interfaces = [.. imports, .. unit.Instances.Select(instance => imports[instance.Import])],
            CSharpNames = unit.CSharpNames,
            DriverSpans = builder.DriverSpans,
            GuardSpans = builder.GuardSpans,
            PortSpans = unit.Syntax.Declarations.OfType<PortSyntax>().ToDictionary(port => port.Name.Text, port => port.Name.Span),
            TypeSpans = unit.Syntax.Declarations.OfType<TypeSyntax>().ToDictionary(type => type.Name.Text, type => type.Name.Span),
        };
    }

    private static void EmitInitialization(CheckedDeclarations declarations, CodeBuilder builder)
    {
        foreach (var port in declarations.Ports.Where(port => port.Source is not null && port.Symbol.Kind != PortKind.Sensor))
        {
            builder.Call(builder.GetDriver(port), $"port init: {port.Symbol.Name} := {port.Source!.Name}()");
        }

        foreach (var port in declarations.Ports.Where(port => port.Setter is not null))
        {
            builder.Call(builder.SetDriver(port), $"actuator init: {port.Setter!.Name}({port.Symbol.Name})");
        }

        builder.Code.Add(new Instruction(Opcode.Return));
    }
}
