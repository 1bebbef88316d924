using Giotto.Compiler;
using Giotto.Compiler.Parsing;
using Giotto.Compiler.Source;
using EasmSyntax = Giotto.Compiler.Easm;
using LfSyntax = Giotto.Compiler.Lf.Syntax;
using TdlSyntax = Giotto.Compiler.Tdl.Syntax;
using XgSyntax = Giotto.Compiler.XGiotto.Syntax;

namespace Giotto.Cli.Lsp.Features;

/// <summary>The declarations of a file in any language, as far as it can be read.</summary>
internal static class Outline
{
    public static List<DocumentSymbol> Of(SourceFile file)
    {
        var entries = FileCompiler.ExtensionOf(file.Path) switch
        {
            ".tdl" => OfTdl(file),
            ".xg" => OfXGiotto(file),
            ".easm" => OfEasm(file),
            _ => OfLf(file),
        };
        return Symbols(file, entries);
    }

    private static List<DocumentSymbol> Symbols(SourceFile file, IEnumerable<Entry> entries) =>
    [
        .. entries.OrderBy(entry => entry.Name.Span.Start).Select(entry => new DocumentSymbol(
            entry.Name.Text,
            entry.Detail,
            entry.Kind,
            file.RangeOf(entry.Extent),
            file.RangeOf(entry.Name.Span),
            Symbols(file, entry.Children))),
    ];

    private static IEnumerable<Entry> OfTdl(SourceFile file)
    {
        if (Compiler.Tdl.TdlCompiler.Parse(file).Root is not { } module)
        {
            return [];
        }

        var ends = new Ends(TdlSyntax.TdlLexer.Tokenize(file.Text));
        Entry EntryOf(TdlSyntax.Declaration item) => item switch
        {
            TdlSyntax.ImportSyntax import => new(item.Name, $"import {import.Module.Text}", OutlineKind.Namespace),
            TdlSyntax.ConstantSyntax => new(item.Name, "const", OutlineKind.Constant),
            TdlSyntax.TypeSyntax => new(item.Name, "type", OutlineKind.Struct),
            TdlSyntax.PortSyntax port => new(item.Name, $"{Descriptions.KeywordOf(port.Kind)} {port.Type.Text}", OutlineKind.Property),
            TdlSyntax.InstanceSyntax instance => new(item.Name, $"instance of {instance.Template.Text}", OutlineKind.Object),
            TdlSyntax.TaskSyntax task =>
                new(item.Name, "task", OutlineKind.Function, ends.OfBlock(item.Name)) { Children = [.. task.Ports.Select(EntryOf)] },
            _ =>
                new(item.Name, item is TdlSyntax.ModeSyntax { Start: null } ? "mode" : "start mode", OutlineKind.Class, ends.OfBlock(item.Name)),
        };

        var name = new Token(TokenKind.Name, module.Name.Text, module.Name.Span);
        var keyword = module.IsTemplate ? "template" : "module";
        return [new(name, keyword, OutlineKind.Module, file.Text.Length) { Children = [.. module.Declarations.Select(EntryOf)] }];
    }

    private static IEnumerable<Entry> OfXGiotto(SourceFile file)
    {
        var dialect = Compiler.XGiotto.XgCompiler.DialectOf(file);
        if (dialect.Parse(file).Root is not { } program)
        {
            return [];
        }

        var ends = new Ends(dialect.Tokenize(file.Text));
        Entry Variable(XgSyntax.VariableSyntax item) => new(item.Name, item.Type.Text, OutlineKind.Field);
        Entry EntryOf(XgSyntax.DeclarationSyntax item) => item switch
        {
            XgSyntax.ConstantDeclaration => new(item.Name, "const", OutlineKind.Constant),
            XgSyntax.ArrayDeclaration => new(item.Name, "array", OutlineKind.Struct),
            XgSyntax.RecordDeclaration record =>
                new(item.Name, "record", OutlineKind.Struct) { Children = [.. record.Fields.Select(Variable)] },
            XgSyntax.PortDeclaration port => new(item.Name, $"port {port.Type.Text}", OutlineKind.Property),
            XgSyntax.EventDeclaration => new(item.Name, "event", OutlineKind.Event),
            XgSyntax.TaskDeclaration task => new(item.Name, "task", OutlineKind.Function, ends.OfBlock(item.Name))
            {
                Children = [.. task.Inputs.Concat(task.Outputs).Concat(task.Variables).Select(Variable)],
            },
            _ => new(item.Name, "reaction", OutlineKind.Class, ends.OfBlock(item.Name)),
        };

        return [new(program.Name, "program", OutlineKind.Module, file.Text.Length) { Children = [.. program.Declarations.Select(EntryOf)] }];
    }

    private static IEnumerable<Entry> OfEasm(SourceFile file) => (EasmSyntax.EasmGrammar.Language.Parse(file).Root ?? [])
        .Select(item => item switch
        {
            EasmSyntax.MachineItem => new Entry(item.Name, "machine", OutlineKind.Module),
            EasmSyntax.TypeItem => new Entry(item.Name, "type", OutlineKind.Struct),
            EasmSyntax.ConstantItem => new Entry(item.Name, "const", OutlineKind.Constant),
            EasmSyntax.PortItem port =>
                new Entry(item.Name, $"{$"{port.Memory}".ToLowerInvariant()} {port.Type.Text}", OutlineKind.Property),
            EasmSyntax.FunctionItem function => new Entry(item.Name, $"{function.Kind}".ToLowerInvariant(), OutlineKind.Function),
            EasmSyntax.LabelItem => new Entry(item.Name, "label", OutlineKind.Key),
            _ => null,
        })
        .OfType<Entry>();

    private static IEnumerable<Entry> OfLf(SourceFile file)
    {
        static Entry Process(LfSyntax.ProcessSyntax process) => new(process.Name.Name, "PROCESS", OutlineKind.Function, process.End.Span.End)
        {
            Children = [.. process.Declarations.SelectMany(EntriesOf)],
        };

        static IEnumerable<Entry> EntriesOf(LfSyntax.DeclarationSyntax item) => item switch
        {
            LfSyntax.ConstantSyntax constant => [new(constant.Name.Name, "CONST", OutlineKind.Constant)],
            LfSyntax.TypeDeclarationSyntax type => [new(type.Name.Name, "TYPE", OutlineKind.Struct)],
            LfSyntax.VariablesSyntax list => list.Names.Select(name => new Entry(name.Name, list.Keyword ?? "VAR", OutlineKind.Variable)),
            LfSyntax.ProcessSyntax process => [Process(process)],
            _ => [],
        };

        return LfSyntax.ModuleGrammar.Parse(file).Root is { } module ? [Process(module.Main) with { Detail = "MODULE", Kind = OutlineKind.Module }] : [];
    }

    private sealed record Entry(Token Name, string Detail, OutlineKind Kind, int End = 0)
    {
        public IReadOnlyList<Entry> Children { get; init; } = [];

        /// <summary>It holds the name and all children, as editors require.</summary>
        public TextSpan Extent =>
            new(Name.Span.Start, Children.Select(child => child.Extent.End).Append(Math.Max(End, Name.Span.End)).Max());
    }

    /// <summary>Finds where blocks in braces end.</summary>
    private sealed class Ends(List<Token> tokens)
    {
        private readonly List<int> _starts = tokens.ConvertAll(token => token.Span.Start);

        /// <summary>The end of the first block after a name.</summary>
        public int OfBlock(Token name)
        {
            var depth = 0;
            for (var index = Math.Max(0, _starts.BinarySearch(name.Span.Start)); index < tokens.Count; index++)
            {
                depth += tokens[index].Is("{") ? 1 : 0;
                if (tokens[index].Is("}") && --depth <= 0)
                {
                    return tokens[index].Span.End;
                }
            }

            return tokens[^1].Span.End;
        }
    }
}
