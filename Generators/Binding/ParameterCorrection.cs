using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Giotto.Generators.Binding;

/// <summary>The parameters that a method should have. They keep the user's names wherever they can, since the body uses those.</summary>
internal sealed class ParameterCorrection
{
    private readonly IReadOnlyList<Parameter> _ports;
    private readonly MethodDeclarationSyntax _syntax;
    private readonly List<IParameterSymbol> _unmatched;
    private readonly IParameterSymbol?[] _matches;

    public ParameterCorrection(Signature wanted, IMethodSymbol method, MethodDeclarationSyntax syntax)
    {
        _ports = wanted.Parameters;
        _syntax = syntax;
        _matches = new IParameterSymbol?[_ports.Count];
        _unmatched = [.. method.Parameters];
        var extras = wanted.Optional.SelectMany(need => _unmatched.Where(found => need.Accepts(found.Type)).Take(1)).ToList();
        _unmatched.RemoveAll(extras.Contains);

        Match((port, found) => CSharpNames.AreAlike(port.Name, found.Name));
        Match((port, found) => port.Type.Accepts(found.Type) && port.IsRef == IsWritten(found));
        Match((port, found) => port.IsRef == IsWritten(found));
        Match((_, _) => true);

        var names = new NameTable(_matches.Concat(extras).OfType<IParameterSymbol>().Select(found => found.Name));
        List<string> declarations = [];
        for (var index = 0; index < _ports.Count; index++)
        {
            var port = _ports[index];
            if (_matches[index] is { } found)
            {
                declarations.Add(port.Fits(found) ? TextOf(found) : port.Declaration(CSharpNames.Escape(found.Name)));
                continue;
            }

            var name = names.Claim(port.Name);
            declarations.Add(port.Declaration(name));
            if (port.IsRef && ResultParameter.Length == 0 && port.Type.Accepts(method.ReturnType))
            {
                ResultParameter = name;
            }
        }

        declarations.AddRange(extras.Select(extra => $"{extra.Type.FullName()} {CSharpNames.Escape(extra.Name)}"));
        List = $"({string.Join(", ", declarations)})";
    }

    public string List { get; }

    /// <summary>A new output of the type that the method returns, or nothing.</summary>
    public string ResultParameter { get; } = "";

    private static bool IsWritten(IParameterSymbol found) => found.RefKind is RefKind.Ref or RefKind.Out;

    // A default value would keep other parameters from following.
    private string TextOf(IParameterSymbol found) =>
        _syntax.ParameterList.Parameters[found.Ordinal].WithDefault(null).ToString();

    private void Match(Func<Parameter, IParameterSymbol, bool> belong)
    {
        for (var index = 0; index < _ports.Count; index++)
        {
            if (_matches[index] is null && _unmatched.Find(found => belong(_ports[index], found)) is { } match)
            {
                _matches[index] = match;
                _unmatched.Remove(match);
            }
        }
    }
}
