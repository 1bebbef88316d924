using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>The items of one attribute list by name. It reports those that are unknown, repeated or unnamed.</summary>
internal sealed class AttributeList
{
    private readonly Dictionary<string, AttributeSyntax> _items = [];
    private readonly string _owner;
    private readonly IReadOnlyList<string> _names;
    private readonly DiagnosticBag _diagnostics;

    /// <param name="items">The list as written.</param>
    /// <param name="owner">What has the list, as a sentence begins: "A task".</param>
    /// <param name="names">The attributes that it may have. A first item without a name is the first of these.</param>
    /// <param name="diagnostics">Where errors go.</param>
    public AttributeList(
        IReadOnlyList<AttributeSyntax> items, string owner, IReadOnlyList<string> names, DiagnosticBag diagnostics)
    {
        _owner = owner;
        _names = names;
        _diagnostics = diagnostics;
        for (var index = 0; index < items.Count; index++)
        {
            Add(items[index], items[index].Name?.Text ?? (index == 0 ? names[0] : null));
        }
    }

    /// <summary>False once an error is reported, which may hide what the list was meant to say.</summary>
    public bool IsSound { get; private set; } = true;

    public AttributeSyntax? Find(string name) => _items.TryGetValue(name, out var item) ? item : null;

    /// <summary>The value of an attribute that is one of some words, or null. No declared name can hide those.</summary>
    public string? Word(string name, params string[] words)
    {
        if (Find(name) is not { Value: var value })
        {
            return null;
        }

        var text = value is NamedConstSyntax named
            ? named.Name.Text
            : _diagnostics.File.Text.Substring(value.Span.Start, value.Span.Length);
        if (words.Contains(text))
        {
            return text;
        }

        var remedy = words.Contains(text.Trim('"', '\''))
            ? " Write it without quotes."
            : _diagnostics.Suggest(text, words, $"Write {Wording.Quoted(words, "or")}.");
        Report(value.Span, TdlErrors.WrongAttributeWord(name, text, remedy));
        return null;
    }

    private void Add(AttributeSyntax item, string? name)
    {
        var span = item.Name?.Span ?? item.Value.Span;
        if (name is null)
        {
            var word = (item.Value as NamedConstSyntax)?.Name.Text;
            Report(span, TdlErrors.UnnamedAttribute(_names, _names.FirstOrDefault(known => known == word)));
        }
        else if (!_names.Contains(name))
        {
            var remedy = _diagnostics.Suggest(name, _names, $"It has {Wording.Quoted(_names, "and")}.");
            Report(span, TdlErrors.WrongAttributeName(_owner, name, remedy));
        }
        else if (_items.ContainsKey(name))
        {
            Report(span, TdlErrors.RepeatedAttribute(name));
        }
        else
        {
            _items.Add(name, item);
        }
    }

    private void Report(TextSpan span, Problem problem)
    {
        IsSound = false;
        _diagnostics.Report(span, problem);
    }
}
