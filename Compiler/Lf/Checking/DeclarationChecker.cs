using Giotto.Compiler.Lf.Syntax;
using Giotto.Compiler.Parsing;
using Giotto.Diagnostics;
using Giotto.Lf;

namespace Giotto.Compiler.Lf.Checking;

/// <summary>Checks one process. Its bodies are checked after all its declarations, so processes can call each other in any order.</summary>
internal sealed class DeclarationChecker(Scope scope)
{
    private readonly ExpressionChecker _expressions = new(scope);

    private Process Process => scope.Process;

    public void Check(ProcessSyntax syntax)
    {
        scope.Diagnostics.Report(
            syntax.EndName?.Span ?? default, syntax.EndName is { Text: var found } && found != Process.Name
                ? LfErrors.WrongEndName(found, Process.Name)
                : null);
        Process.Parameters.ForEach(parameter => scope.Declare(parameter, parameter.Span));
        List<(Process, ProcessSyntax)> nested = [];
        foreach (var declaration in syntax.Declarations)
        {
            switch (declaration)
            {
                case ConstantSyntax constant:
                    var value = _expressions.Check(constant.Value);
                    value = value is TextValue or Constant { Type.IsPort: false } ? value : scope.Fail(value.Span, LfErrors.NotConstant());
                    scope.Declare(new NamedValue(constant.Name.Name.Text, value) { IsExported = Exports(constant.Name) }, constant.Name.Name.Span);
                    break;
                case TypeDeclarationSyntax { Name.Name: var name } type:
                    scope.Declare(new NamedType(name.Text, TypeOf(type.Type, Qualified(name.Text))) { IsExported = Exports(type.Name) }, name.Span);
                    break;
                case VariablesSyntax variables:
                    DeclareVariables(variables);
                    break;
                default:
                    nested.Add((DeclareProcess((ProcessSyntax)declaration), (ProcessSyntax)declaration));
                    break;
            }
        }

        LayOut(syntax.Name.Name);
        foreach (var (process, body) in nested)
        {
            new DeclarationChecker(new Scope(process, scope, scope.Diagnostics)).Check(body);
        }

        Process.Body = new CommandChecker(scope).Check(syntax.Body);
    }

    private string Qualified(string name) => Process.Depth == 0 ? name : $"{Process.Path}.{name}";

    private bool Exports(DefinedName name, string? obstacle = null)
    {
        obstacle ??= Process.Depth > 0 ? $"it is declared within '{Process.Name}'" : null;
        scope.Diagnostics.Report(name.Name.Span, name.IsExported && obstacle is not null ? LfErrors.CannotExport(name.Name.Text, obstacle) : null);
        return name.IsExported && obstacle is null;
    }

    private void LayOut(Token name)
    {
        var offset = 0L;
        foreach (var variable in Process.Arguments.Concat(Process.Stored))
        {
            (variable.Offset, offset) = ((int)offset, offset + variable.Size);
        }

        scope.Diagnostics.Report(name.Span, offset > Limits.MemorySize ? LfErrors.TooLarge($"The memory of '{name.Text}'", Limits.MemorySize) : null);
    }

    private void DeclareVariables(VariablesSyntax syntax)
    {
        var type = TypeOf(syntax.Type, $"{Qualified(syntax.Names[0].Name.Text)}.type");
        var address = syntax.Address is null ? null : _expressions.Constant(syntax.Address, LfType.UInt32);
        scope.Diagnostics.Report(syntax.Type.Span, syntax.Keyword == "PORT" && !type.IsPort && type != LfType.Invalid
            ? LfErrors.WrongType(type.ToString(), "an alphabet", " Declare data after VAR.")
            : null);
        scope.Diagnostics.Report(syntax.Address?.Span ?? default, address switch
        {
            null => null,
            _ when syntax.Names.Count > 1 => LfErrors.BadAddress("needs a declaration of its own"),
            _ when type.IsPort => LfErrors.BadAddress("cannot be a port"),
            _ => LfType.UInt32.Holds(address.Value + type.Size - 1) ? null : LfErrors.BadAddress("must end within the 32-bit address space"),
        });
        foreach (var name in syntax.Names)
        {
            var isExported = Exports(name, type.IsPort || type == LfType.Invalid ? null : "processes would share the variable");
            Process.Locals.Add(new Variable(name.Name.Text, type, Process) { IsExported = isExported, IsShared = isExported, Address = address });
            scope.Declare(Process.Locals[^1], name.Name.Span);
        }
    }

    private Process DeclareProcess(ProcessSyntax syntax)
    {
        var name = syntax.Name.Name;
        var process = new Process(name.Text, Process.Module, Process) { Span = name.Span, IsExported = Exports(syntax.Name), End = new Site(syntax.End.Span) };
        foreach (var group in syntax.Parameters)
        {
            var (type, isReference) = (TypeOf(group.Type, $"{process.Path}.{group.Names[0].Name.Text}.type"), group.Keyword is not null);
            RefuseAddress(group, "a parameter");
            process.Parameters.AddRange(group.Names.Select(item => new Variable(item.Name.Text, type, process)
            {
                Span = item.Name.Span,
                IsReference = isReference,
                IsShared = isReference,
                IsExported = Exports(item, "it is a parameter"),
            }));
        }

        process.Result = syntax.Result is null
            ? null
            : new Variable("", Data(syntax.Result, $"{process.Path}.RETURN", "a result"), process) { IsReference = true };
        Process.Module.Processes.Add(process);
        scope.Declare(process, name.Span);
        return process;
    }

    private void RefuseAddress(VariablesSyntax syntax, string role) =>
        scope.Diagnostics.Report(syntax.Address?.Span ?? default, syntax.Address is null ? null : LfErrors.BadAddress($"cannot be {role}"));

    private LfType Data(TypeSyntax syntax, string name, string role) =>
        TypeOf(syntax, name) is var type && type.IsPort ? scope.Fail(syntax.Span, LfErrors.PortsAreNoData(role)).Type : type;

    private LfType TypeOf(TypeSyntax syntax, string name)
    {
        var type = syntax switch
        {
            NamedTypeSyntax named => scope.Resolve(named.Name, "type") is var entity && entity is NamedType found ? found.Type
                : scope.Fail(syntax.Span, entity is null ? null : CommonErrors.WrongKind(entity.Name, entity.Description, "a type", "")).Type,
            ArrayTypeSyntax array => ArrayOf(array, name),
            RecordTypeSyntax record => RecordOf(record, name),
            _ => AlphabetOf((AlphabetSyntax)syntax, name),
        };
        if (type.Size > Limits.MemorySize || type.Depth > Limits.Nesting)
        {
            return scope.Fail(syntax.Span, type.Depth > Limits.Nesting
                ? SyntaxErrors.NestedTooDeeply()
                : LfErrors.TooLarge("This type", Limits.MemorySize)).Type;
        }

        Process.Module.Types.AddRange(syntax is NamedTypeSyntax || type == LfType.Invalid ? [] : [type]);
        return type;
    }

    private LfType ArrayOf(ArrayTypeSyntax syntax, string name)
    {
        var (length, element) = (_expressions.Constant(syntax.Length, LfType.Int32), TypeOf(syntax.Element, $"{name}.OF"));
        return length < 1 ? scope.Fail(syntax.Length.Span, LfErrors.OutOfRange(length.Value, 1, int.MaxValue, "a length")).Type
            : length is null || element == LfType.Invalid ? LfType.Invalid
            : new LfType(TypeKind.Array, name, length.Value * element.Size)
            {
                Module = Process.Module.Name,
                Element = element,
                Length = (int)length,
                Depth = element.Depth + 1,
            };
    }

    private LfType RecordOf(RecordTypeSyntax syntax, string name)
    {
        var (fields, size) = (new List<Field>(), 0L);
        RefuseTwins(syntax.Fields.SelectMany(group => group.Names).Select(field => field.Name));
        foreach (var group in syntax.Fields)
        {
            var type = TypeOf(group.Type, $"{name}.{group.Names[0].Name.Text}");
            RefuseAddress(group, "a field");
            if (fields.Count > 0 && type != LfType.Invalid && fields[0].Type != LfType.Invalid && type.IsPort != fields[0].Type.IsPort)
            {
                type = scope.Fail(group.Type.Span, LfErrors.PortsAreNoData("in one record with data")).Type;
            }

            foreach (var field in group.Names)
            {
                fields.Add(new Field(field.Name.Text, type, (int)size));
                size += type.Size;
            }
        }

        return new LfType(TypeKind.Record, name, size) { Module = Process.Module.Name, Fields = fields, Depth = fields.Max(field => field.Type.Depth) + 1 };
    }

    private LfType AlphabetOf(AlphabetSyntax syntax, string name)
    {
        var type = new LfType(TypeKind.Alphabet, name, LfFacts.PortSize) { Module = Process.Module.Name };
        RefuseTwins(syntax.Symbols.Select(symbol => symbol.Name));
        foreach (var (symbol, values) in syntax.Symbols)
        {
            List<LfType> types = [.. values.Select((value, index) => Data(value, $"{name}.{symbol.Text}.{index + 1}", "part of a message"))];
            scope.Diagnostics.Report(symbol.Span, types.Sum(value => value.Size) > Limits.ValueSize
                ? LfErrors.TooLarge("This message", Limits.ValueSize)
                : null);
            type.Symbols.Add(new Symbol(symbol.Text, type.Symbols.Count, type, types));
        }

        return type;
    }

    private void RefuseTwins(IEnumerable<Token> names)
    {
        foreach (var twins in names.GroupBy(name => name.Text).Select(same => same.ToList()).Where(same => same.Count > 1))
        {
            scope.Diagnostics.Report(
                twins[1].Span, CommonErrors.DuplicateName(twins[0].Text, scope.Diagnostics.File.Locate(twins[0].Span.Start).Line, " Rename one."));
        }
    }
}
