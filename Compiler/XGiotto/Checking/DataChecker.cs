using Giotto.Compiler.Parsing;
using Giotto.Compiler.XGiotto.Syntax;
using Giotto.Diagnostics;
using Giotto.Text;
using Giotto.XCode;

namespace Giotto.Compiler.XGiotto.Checking;

/// <summary>Checks constants, types, ports and events, and lays them out in memory.</summary>
internal sealed class DataChecker(XgScope scope, ExpressionChecker expressions)
{
    private readonly DiagnosticBag _diagnostics = scope.Diagnostics;
    private int _portMemory;
    private int _eventMemory = 4;

    public List<ConstantEntity> Constants { get; } = [];

    public List<(Variable Variable, byte[] Initial)> Ports { get; } = [];

    public List<(Variable Variable, XEvent Entry)> Events { get; } = [(scope.Time, new XEvent(scope.Time.Name, scope.Integer.Id, 0, EventForm.Time))];

    public void Declare(ConstantDeclaration syntax)
    {
        var constant = expressions.Constant(syntax.Value) is { } value ? new ConstantEntity(syntax.Name.Text, value) : null;
        scope.Declare(syntax.Name, constant);
        Constants.AddRange(constant is null ? [] : [constant]);
    }

    public void Declare(ArrayDeclaration syntax)
    {
        var (length, element) = (expressions.Constant(syntax.Length), scope.FindType(syntax.Element));
        if (length is not null && (length.Type != scope.Integer || length.Bits < 1))
        {
            _diagnostics.Report(syntax.Length.Span, XgErrors.BadCount("The length of an array", ""));
            length = null;
        }

        scope.Declare(syntax.Name, length is null || element is null ? null : AddType(
            syntax.Name, new XType(syntax.Name.Text, XKind.Array, 0) { Element = element.Id, Length = length.Bits },
                (long)length.Bits * element.Size, [element]));
    }

    public void Declare(RecordDeclaration syntax)
    {
        scope.ReportDuplicates(syntax.Fields.Select(field => field.Name));
        var types = syntax.Fields.Select(field => scope.FindType(field.Type)).OfType<DataType>().ToList();
        if (syntax.Fields.Count == 0)
        {
            _diagnostics.Report(syntax.Name.Span, XgErrors.EmptyRecord(syntax.Name.Text));
        }

        var (fields, size) = (new List<XField>(), 0L);
        foreach (var (field, type) in syntax.Fields.Zip(types, (field, type) => (field, type)))
        {
            size = Align(size, type.Alignment);
            fields.Add(new XField(field.Name.Text, type.Id, (int)size));
            size += type.Size;
        }

        var isWhole = types.Count > 0 && types.Count == syntax.Fields.Count;
        scope.Declare(syntax.Name, isWhole ? AddType(syntax.Name, new XType(syntax.Name.Text, XKind.Record, 0) { Fields = fields }, size, types) : null);
    }

    public void Declare(PortDeclaration syntax)
    {
        var port = Allocate(syntax.Name, syntax.Type, Storage.Port, ref _portMemory, Ports.Count);
        if (port is not null)
        {
            var initial = new byte[syntax.Initial is null ? 0 : port.Type.Size];
            Initialize(syntax.Initial, port.Type, initial, 0);
            Ports.Add((port, initial));
        }

        scope.Declare(syntax.Name, port);
    }

    public void Declare(EventDeclaration syntax)
    {
        var item = Allocate(syntax.Name, syntax.Type, Storage.Event, ref _eventMemory, Events.Count);
        if (item is not null)
        {
            var entry = new XEvent(item.Name, item.Type.Id, item.Address, EventForm.External) { Interrupt = syntax.Interrupt?.Text ?? "" };
            Events.Add((item, syntax.Composition is { } parts ? entry with { Form = EventForm.Composed, Expression = [.. Compose(parts)] }
                : entry.Interrupt is "overrun" or "OVERRUN" ? Overrun(syntax, entry)
                : entry));
        }

        if (syntax.Task is { } task && syntax.Interrupt!.Text is not ("overrun" or "OVERRUN"))
        {
            _diagnostics.Report(task.Span, XgErrors.BadEvent("Only the interrupt 'overrun' names a task. Remove the parentheses."));
        }

        scope.Declare(syntax.Name, item);
    }

    private static long Align(long size, int alignment) => (size + alignment - 1) / alignment * alignment;

    private DataType? AddType(Token name, XType layout, long size, List<DataType> parts)
    {
        var (alignment, depth) = (parts.Max(part => part.Alignment), parts.Max(part => part.Depth) + 1);
        if (size > Limits.ValueSize || depth > Limits.Nesting)
        {
            _diagnostics.Report(name.Span, depth > Limits.Nesting
                ? SyntaxErrors.NestedTooDeeply()
                : XgErrors.TooLarge($"'{name.Text}'", size, Limits.ValueSize));
            return null;
        }

        scope.Types.Add(new DataType(scope.Types.Count, layout with { Size = (int)Align(size, alignment) }, alignment, depth));
        return scope.Types[^1];
    }

    private Variable? Allocate(Token name, Token typeName, Storage storage, ref int memory, int id)
    {
        if (scope.FindType(typeName) is not { } type)
        {
            return null;
        }

        var variable = new Variable(name.Text, type, storage, memory, id);
        memory += XModule.Padded(type.Size);
        return _portMemory + _eventMemory <= Limits.MemorySize
            ? variable
            : throw new LimitException(name.Span, XgErrors.TooLarge("The memory of the ports and events", _portMemory + _eventMemory, Limits.MemorySize));
    }

    private void Initialize(ExpressionSyntax? syntax, DataType type, byte[] memory, int offset)
    {
        var layout = type.Layout;
        var count = type.Kind == XKind.Array ? layout.Length : layout.Fields.Count;
        if (syntax is null)
        {
            return;
        }

        if (count == 0)
        {
            // The report's grammar has only numbers here, so 0 and 1 serve as truth values too.
            var value = type == scope.Boolean && syntax is NumberSyntax { Text: "0" or "1" }
                ? expressions.Constant(syntax)
                : expressions.Constant(syntax, type);
            Array.Copy(BitConverter.GetBytes(value?.Bits ?? 0), 0, memory, offset, type.Size);
        }
        else if (syntax is not ListSyntax list || list.Items.Count != count)
        {
            _diagnostics.Report(syntax.Span, XgErrors.BadInitial(type.Name, $"{Wording.Count(count, "value")} in braces"));
        }
        else
        {
            for (var index = 0; index < count; index++)
            {
                var part = scope.Types[type.Kind == XKind.Array ? layout.Element : layout.Fields[index].Type];
                Initialize(list.Items[index], part, memory, offset + (type.Kind == XKind.Array ? index * part.Size : layout.Fields[index].Offset));
            }
        }
    }

    private List<int> Compose(ExpressionSyntax syntax)
    {
        switch (syntax)
        {
            case NameSyntax name:
                return [scope.FindEvent(name.Name)?.Id ?? XModule.Time];
            case BinarySyntax { Operator.Text: "&" or "|" } both:
                return [.. Compose(both.Left), .. Compose(both.Right), both.Operator.Text == "&" ? XEvent.And : XEvent.Or];
            default:
                _diagnostics.Report(syntax.Span, XgErrors.BadEvent("An event is composed of other events, with '&', '|' and parentheses only."));
                return [];
        }
    }

    private XEvent Overrun(EventDeclaration syntax, XEvent entry)
    {
        if (entry.Type != scope.Boolean.Id && entry.Type != scope.Integer.Id)
        {
            var wanted = $"'{scope.Boolean.Name}' or '{scope.Integer.Name}'";
            _diagnostics.Report(syntax.Type.Span, XgErrors.TypeMismatch(syntax.Type.Text, wanted, " An overrun event is true, or counts the overruns."));
        }

        return entry with
        {
            Form = EventForm.Overrun,
            Task = syntax.Task is null
            ? XModule.None
            : scope.Find<TaskEntity>(syntax.Task, "a task")?.Id ?? XModule.None
        };
    }
}
