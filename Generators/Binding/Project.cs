using Giotto.Diagnostics;
using Giotto.Generators.Handover;
using Microsoft.CodeAnalysis;

namespace Giotto.Generators.Binding;

/// <summary>A module of any language with all that its glue needs from C#. It holds no symbols, so Roslyn can cache it.</summary>
internal interface IBound
{
    /// <summary>The module's name, with its language's extension.</summary>
    string FileName { get; }

    EquatableArray<Diagnostics.Diagnostic> Diagnostics { get; }

    Notes Notes { get; }

    string Emit();
}

/// <summary>What binding knows of one compilation: the classes of its modules, in all languages, and the modules that it references.</summary>
internal sealed class Project
{
    private readonly Dictionary<string, ModuleClass> _classes;
    private readonly Dictionary<string, string> _owners;

    public Project(Compilation compilation, string rootNamespace, IEnumerable<string> modules, IReadOnlyList<ModuleReference> references)
    {
        (Compilation, References) = (compilation, references);
        var usings = new Lazy<GlobalUsings>(() => new GlobalUsings(compilation));
        _classes = modules.Distinct()
            .ToDictionary(name => name, name => new ModuleClass(compilation, rootNamespace, name, usings));
        _owners = _classes.GroupBy(item => item.Value.DisplayName, item => item.Key).ToDictionary(users => users.Key, users => users.First());
    }

    public Compilation Compilation { get; }

    public IReadOnlyList<ModuleReference> References { get; }

    /// <summary>The class of one of its own modules.</summary>
    public ModuleClass this[string module] => _classes[module];

    public bool Holds(string module) => _classes.ContainsKey(module);

    /// <summary>Why a module cannot have its class, if it cannot, or else a warning about that class.</summary>
    public Problem? CheckClass(string module) =>
        this[module].Check() ?? CheckOwner(module) ?? LargeArguments.Check(this[module].Symbol, Compilation);

    private Problem? CheckOwner(string module) => _owners[this[module].DisplayName] is var owner && owner != module
        ? BindingErrors.NameClash(module, this[module].DisplayName, $"the class of module '{owner}'")
        : null;
}
