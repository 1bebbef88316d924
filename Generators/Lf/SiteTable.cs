using Giotto.Compiler.Lf.Checking;
using Giotto.Compiler.Source;

namespace Giotto.Generators.Lf;

/// <summary>The places in a module's source that its code names by id.</summary>
internal sealed class SiteTable
{
    private readonly Dictionary<TextSpan, int> _ids = [];

    public List<(TextSpan Span, Symbol? Symbol, bool IsIdle)> All { get; } = [];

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
