using Giotto.CompilerServices;
using Giotto.Text;

namespace Giotto.Lf.Checking;

/// <summary>Every value that one input can take, each scalar in it from a list of its own.</summary>
/// <param name="Scalars">The lists, with the offset and the size of each scalar.</param>
/// <param name="Gap">Why these are not all the values that could come, if they are not.</param>
internal sealed record Input(IReadOnlyList<(int Offset, int Size, long[] Values)> Scalars, string? Gap)
{
    public const int MostValues = 65_536;

    public int Count { get; } = (int)Scalars.Aggregate(
        1L,
        (count, scalar) => Math.Min(MostValues + 1, count * scalar.Values.Length));

    public void Write(int choice, Span<byte> bytes)
    {
        foreach (var (offset, size, values) in Scalars)
        {
            LfShape.Write(values[choice % values.Length], bytes.Slice(offset, size));
            choice /= values.Length;
        }
    }
}

/// <summary>
/// The inputs of the host and the device, from the ranges that the modules and the caller declare.
/// A later range replaces an earlier.
/// </summary>
internal sealed class Inputs
{
    private readonly Dictionary<string, InputRange> _ranges = [];
    private readonly Dictionary<(uint Address, int Size), Input> _registers = [];
    private readonly Dictionary<(uint Address, int Size, LfShape? Layout), Input?> _memory = [];

    public Inputs(IReadOnlyList<LinkedModule> modules, IEnumerable<string> ranges)
    {
        Ports = [.. modules.SelectMany(module => module.Code.Exports.Select(port => (module, port))).Where(Engine.IsHosts)];
        var names = Ports.SelectMany(host => host.Port.Symbols.SelectMany(symbol => Enumerable.Range(0, symbol.Values.Length + 1)
            .Select(index => $"{host.Module.Name}.{host.Port.Name}.{symbol.Name}{(index == 0 ? "" : $".{index}")}"))).ToHashSet();
        foreach (var (module, text) in modules.SelectMany(module => module.Code.Ranges.Select(text => (module.Name + ".", text)))
            .Concat(ranges.Select(text => ("", text))))
        {
            var range =
                InputRange.Parse(text) ?? throw RunErrors.BadCheck($"{Wording.Quote(text)} is not {InputRange.Form}.");
            _ranges[range.Address is { } address ? $"{address}" : module + range.Name] = range;

            // A module's own range may be for a port that another module has taken over.
            if (range.Address is null && module.Length == 0 && !names.Contains(range.Name))
            {
                throw RunErrors.BadCheck(
                    $"The host sends no {Wording.Quote(range.Name)}.{Spelling.Suggest(range.Name, names, "Name a message as 'Module.port.symbol'.")}");
            }
        }

        Messages =
            [.. Ports.Select(host => Array.ConvertAll(host.Port.Symbols, symbol => Message($"{host.Module.Name}.{host.Port.Name}.{symbol.Name}", symbol)))];
    }

    /// <summary>The ports whose other end the host has.</summary>
    public List<(LinkedModule Module, ExportedPort Port)> Ports { get; }

    /// <summary>For each of those ports and each symbol, what the host can send.</summary>
    public List<Input[]> Messages { get; }

    public Input Register(uint address, int size)
    {
        if (!_registers.TryGetValue((address, size), out var input))
        {
            var range = _ranges.GetValueOrDefault($"{address}");
            input = Combine(NameOf(address), [(0, new LfShape('U', size), range)], isDevice: true);
            _registers[(address, size)] = input;
        }

        return input;
    }

    /// <summary>What the ranges give to the parts of one read of the device's memory.</summary>
    /// <param name="address">Where it begins.</param>
    /// <param name="size">Its bytes.</param>
    /// <param name="layout">Null for a scalar, and for any read by a library that describes no layouts.</param>
    /// <returns>Null if no range concerns it.</returns>
    public Input? Memory(uint address, int size, LfShape? layout)
    {
        if (!_memory.TryGetValue((address, size, layout), out var input))
        {
            _memory[(address, size, layout)] = input = FindMemory(address, size, layout);
        }

        return input;
    }

    private static string NameOf(long address) => $"0{address:X}H";

    // The bytes that its values need.
    private static int WidthOf(InputRange range) =>
        range.Spans.All(span => span is { First: >= sbyte.MinValue, Last: <= byte.MaxValue }) ? 1
        : range.Spans.All(span => span is { First: >= short.MinValue, Last: <= ushort.MaxValue }) ? 2
        : 4;

    private Input? FindMemory(uint address, int size, LfShape? layout)
    {
        var ranges = _ranges.Values
            .Where(range => range.Address < (long)address + size && range.Address + WidthOf(range) > address)
            .OrderBy(range => range.Address)
            .ToList();
        layout ??= size is 1 or 2 or 4 ? new LfShape('U', size) : null;
        List<(int Offset, LfShape Shape, InputRange? Range)> scalars = [];
        string? gap = null;
        var end = 0L;
        foreach (var (index, range) in ranges.Index())
        {
            var offset = (int)(range.Address!.Value - address);
            var next = index + 1 < ranges.Count ? ranges[index + 1].Address - address : size;

            // Under another variable at the same place, a scalar of this one may be several.
            var scalar = offset < 0 ? null : layout?.ScalarAt(offset);
            var isScalar = scalar?.Offset == offset && offset + scalar.Value.Size <= next;
            var width = isScalar ? scalar!.Value.Size : WidthOf(range);
            var isSigned = range.Spans.Any(span => span.First < 0);
            var fits = offset >= end && offset + width <= size;
            if (fits)
            {
                scalars.Add((offset, new LfShape('U', width), range));
                end = offset + width;
            }

            if (!fits || (isSigned && !isScalar))
            {
                gap = $"the range of '{NameOf(range.Address.Value)}' is not that of a scalar in what is read at "
                    + $"'{NameOf(address)}'. Declare ranges for the parts that are read";
            }
        }

        var input = ranges.Count == 0 ? null : Combine(NameOf(address), scalars, isDevice: true);
        return input is null ? null : input with { Gap = input.Gap ?? gap };
    }

    private static Input Combine(
        string name, List<(int Offset, LfShape Shape, InputRange? Range)> scalars, bool isDevice = false)
    {
        string NameIn(InputRange range) => range.Address is { } address ? NameOf(address) : name;

        // A variable of the device may be signed, so a negative value stands for its bits.
        long Least(LfShape shape) => isDevice ? -(shape.Most / 2) - 1 : shape.Least;
        long[] Values(LfShape shape, InputRange? range) => range is null
            ? shape.Size == 1 ? [.. Span(shape.Least, shape.Most)] : [.. new[] { 0, 1, shape.Least, shape.Most }.Distinct()]
            : range.Spans.All(span => span.First >= Least(shape) && span.Last <= shape.Most)
                ? [.. range.Spans.SelectMany(span => Span(span.First, span.Last)).Take(Input.MostValues + 1).Distinct()]
                : throw RunErrors.BadCheck($"The range of '{NameIn(range)}' has values outside "
                    + $"{Wording.Number(shape.Least)} to {Wording.Number(shape.Most)}.");
        var lists = scalars.Select(scalar => (scalar.Shape, scalar.Range))
            .Distinct()
            .ToDictionary(kind => kind, kind => Values(kind.Shape, kind.Range));
        var input = new Input(
            [.. scalars.Select(scalar => (scalar.Offset, scalar.Shape.Size, lists[(scalar.Shape, scalar.Range)]))],
            null);
        return input with
        {
            Gap = input.Count > Input.MostValues
                ? $"'{name}' has more than {Wording.Number(Input.MostValues)} values, and only those were tried. Narrow its range"
                : scalars.Exists(scalar => scalar.Range is null && scalar.Shape.Size > 1)
                    ? $"'{name}' has no range, so only 0, 1 and its extremes were tried. Declare one"
                : null,
        };
    }

    private static IEnumerable<long> Span(long first, long last) =>
        Enumerable.Range(0, (int)Math.Min(Input.MostValues + 1, last - first + 1)).Select(index => first + index);

    private Input Message(string name, LfSymbol symbol) => Combine(name, [.. symbol.Values.SelectMany((value, index) => value.Scalars.Select(scalar =>
        (symbol.OffsetOf(index) + scalar.Offset, scalar.Shape, _ranges.GetValueOrDefault($"{name}.{index + 1}") ?? _ranges.GetValueOrDefault(name))))]);
}
