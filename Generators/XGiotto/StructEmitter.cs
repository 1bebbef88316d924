using Giotto.Compiler.XGiotto.Checking;
using Giotto.Generators.Emitting;
using Giotto.XCode;

namespace Giotto.Generators.XGiotto;

/// <summary>Writes arrays and records as structs, whose sequential layout is that of the F code's memory.</summary>
internal sealed class StructEmitter(CodeWriter code, BoundProgram program)
{
    // What a record struct declares by itself.
    private static readonly string[] RecordMembers = ["Equals", "GetHashCode", "ToString", "PrintMembers", "Deconstruct", "Clone"];

    private readonly Dictionary<DataType, Dictionary<string, string>> _fields = program.Source.Model.Types.ToDictionary(type => type, type =>
    {
        var names = new NameTable([program.TypeNames[type.Id].TrimStart('@'), .. RecordMembers]);
        return type.Layout.Fields.ToDictionary(field => field.Name, field => names.Claim(CSharpNames.Member(field.Name), field.Name));
    });

    public string FieldName(DataType record, XField field) => _fields[record][field.Name];

    public void Emit()
    {
        foreach (var type in program.Source.Model.Types.Where(type => type.Kind >= XKind.Array))
        {
            code.Summary($"The {(type.Kind == XKind.Array ? "array" : "record")} <c>{type.Name}</c>.");
            if (type.Kind == XKind.Array)
            {
                EmitArray(type, program.TypeNames[type.Id], program.TypeName(type.Layout.Element));
            }
            else
            {
                EmitRecord(type);
            }
        }
    }

    private void EmitRecord(DataType type) => code.Block($"public record struct {program.TypeNames[type.Id]}", () =>
    {
        foreach (var field in type.Layout.Fields)
        {
            code.Summary($"The field <c>{field.Name}</c>.");
            code.Line($"public {program.TypeName(field.Type)} {FieldName(type, field)};");
        }
    });

    // An inline array has no equality of its own.
    private void EmitArray(DataType type, string name, string element)
    {
        var (self, span) = (program.TypeName(type), $"global::System.ReadOnlySpan<{element}>");
        code.Line($"[global::System.Runtime.CompilerServices.InlineArray({type.Layout.Length})]");
        code.Block($"public struct {name} : global::System.IEquatable<{self}>", () =>
        {
            var members = new NameTable([name.TrimStart('@')]);
            code.Summary("The number of elements.");
            code.Line($"public const int {members.Claim("Length")} = {type.Layout.Length};");
            code.Gap();
            code.Line($"private {element} {members.Claim("_first")};");
            code.Summary("Copies the elements, of which there may be fewer.");
            var modifier = program.Class!.HasParamsSpans ? "params " : "";
            code.Line($"public {name}({modifier}{span} elements) => elements.CopyTo(this);");
            code.Summary("Compares the elements.");
            code.Line($"public readonly bool Equals({self} other) => global::System.MemoryExtensions.SequenceEqual(({span})this, ({span})other);");
            code.Summary("Compares the elements.");
            code.Line($"public override readonly bool Equals(object? obj) => obj is {self} other && Equals(other);");
            code.Summary("A hash of the first element.");
            code.Line("public override readonly int GetHashCode() => this[0].GetHashCode();");
            code.Summary("Lists the elements.");
            code.Line($"public override readonly string ToString() => \"[\" + string.Join(\", \", (({span})this).ToArray()) + \"]\";");
        });
    }
}
