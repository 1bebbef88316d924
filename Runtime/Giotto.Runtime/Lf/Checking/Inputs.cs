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

    public bool IsDeclared(uint address) => _ranges.ContainsKey($"{address}");

    public Input Register(uint address, int size)
    {
        if (!_registers.TryGetValue((address, size), out var input))
        {
            // The variable may be signed, so a negative value stands for its bits.
            var (shape, range) = (new LfShape('U', size), _ranges.GetValueOrDefault($"{address}"));
            _registers[(address, size)] = input = Combine($"0{address:X}H", [(0, shape, range)], -(shape.Most / 2) - 1);
        }

        return input;
    }

    private static Input Combine(
        string name, List<(int Offset, LfShape Shape, InputRange? Range)> scalars, long? least = null)
    {
        long[] Values(LfShape shape, InputRange? range) => range is null
            ? shape.Size == 1 ? [.. Span(shape.Least, shape.Most)] : [.. new[] { 0, 1, shape.Least, shape.Most }.Distinct()]
            : range.Spans.All(span => span.First >= (least ?? shape.Least) && span.Last <= shape.Most)
                ? [.. range.Spans.SelectMany(span => Span(span.First, span.Last)).Take(Input.MostValues + 1).Distinct()]
                : throw RunErrors.BadCheck($"The range of '{name}' has values outside {Wording.Number(shape.Least)} to {Wording.Number(shape.Most)}.");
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
