using Giotto.Compiler.Lf.Checking;
using Giotto.Compiler.Source;

namespace Giotto.Generators.Lf;

/// <summary>What a module's code names by id: places in its source, and the types that it reads whole.</summary>
internal sealed class SiteTable
{
    private readonly Dictionary<TextSpan, int> _ids = [];

    public List<(TextSpan Span, Symbol? Symbol, bool IsIdle)> All { get; } = [];

    /// <summary>The arrays and records that are read from the device in one access.</summary>
    public List<LfType> Layouts { get; } = [];

    public int LayoutOf(LfType type)
    {
        if (!Layouts.Contains(type))
        {
            Layouts.Add(type);
        }

        return Layouts.IndexOf(type);
    }

    public int Of(TextSpan span, Symbol? symbol = null, bool isIdle = false)
    {
        if (!_ids.TryGetValue(span, out var id))
        {
            _ids[span] = id = All.Count;
            All.Add((span, symbol, isIdle));
        }

        All[id] = (span, symbol ?? All[id].Symbol, isIdle || All[id].IsIdle);
        return id;
    }
}
