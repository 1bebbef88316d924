using Giotto.Compiler.Source;
using Giotto.Compiler.Tdl.Syntax;
using Giotto.Diagnostics;
using Giotto.Text;

namespace Giotto.Compiler.Tdl.Checking;

/// <summary>The attributes that something may have.</summary>
/// <param name="Owner">What has them, as a sentence begins: "A task".</param>
/// <param name="Names">Those with a value. A first item without a name is the first of these.</param>
/// <param name="Flag">The one that is a word alone, if there is one.</param>
internal sealed record AttributeRules(string Owner, IReadOnlyList<string> Names, string? Flag = null)
{
    public IReadOnlyList<string> All => Flag is null ? Names : [.. Names, Flag];
}

/// <summary>The items of one attribute list by name. It reports those that are unknown, repeated or unnamed.</summary>
internal sealed class AttributeList
{
    private readonly Dictionary<string, AttributeSyntax> _items = [];
    private readonly AttributeRules _rules;
    private readonly DiagnosticBag _diagnostics;

    /// <param name="items">The list as written.</param>
    /// <param name="rules">What it may have.</param>
    /// <param name="isValue">Whether a name stands for a value, so that as the first item it is no flag.</param>
    /// <param name="diagnostics">Where errors go.</param>
    public AttributeList(
        IReadOnlyList<AttributeSyntax> items,
        AttributeRules rules,
        Func<Designator, bool> isValue,
        DiagnosticBag diagnostics)
    {
        _rules = rules;
        _diagnostics = diagnostics;
        for (var index = 0; index < items.Count; index++)
        {
            var item = items[index];
            var word = item is { Name: null, Value: NamedConstSyntax named } ? named.Name : null;
            var isFlag = word is not null && word.Text == rules.Flag && (index > 0 || !isValue(word));
            Add(item, isFlag ? rules.Flag : item.Name?.Text ?? (index == 0 ? rules.Names[0] : null));
        }
    }

    /// <summary>False once an error is reported, which may hide what the list was meant to say.</summary>
    public bool IsSound { get; private set; } = true;

    public AttributeSyntax? Find(string name) => _items.TryGetValue(name, out var item) ? item : null;

    public bool Has(string flag) => _items.ContainsKey(flag);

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
        var span = item.Span;
        var word = (item.Value as NamedConstSyntax)?.Name.Text;
        var isMeantAsFlag = word is "background" or "abort"
            || (word is not null && _rules.Flag is { } flag && Spelling.Nearest(word, [flag]) is not null);
        name ??= isMeantAsFlag ? word : null;
        if (name is null)
        {
            Report(span, TdlErrors.UnnamedAttribute(_rules.Names, _rules.Names.FirstOrDefault(known => known == word)));
        }
        else if (!_rules.All.Contains(name))
        {
            var remedy = name == "period"
                ? " A mode has the period, and '[2]' before an activity makes it happen twice in each."
                : _diagnostics.Suggest(name, _rules.All, $"It has {Wording.Quoted(_rules.All, "and")}.");
            Report(span, TdlErrors.WrongAttributeName(_rules.Owner, name, remedy));
        }
        else if (name == _rules.Flag && item.Name is not null)
        {
            Report(span, TdlErrors.FlagWithValue(name));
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
