using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Giotto.Compiler.Source;

/// <summary>
/// Keeps what depends on one source alone, for as long as that object lives. A source has one result of each type.
/// </summary>
internal sealed class SourceCache
{
    private readonly ConditionalWeakTable<SourceFile, ConcurrentDictionary<Type, Lazy<object>>> _results = new();

    public T Get<T>(SourceFile source, Func<SourceFile, T> compute)
        where T : class =>
        (T)_results.GetOrCreateValue(source).GetOrAdd(typeof(T), _ => new Lazy<object>(() => compute(source))).Value;

    /// <summary>A result that is ready, without waiting for one.</summary>
    public T? Find<T>(SourceFile source)
        where T : class =>
        _results.GetOrCreateValue(source).TryGetValue(typeof(T), out var result) && result.IsValueCreated ? (T)result.Value : null;
}
