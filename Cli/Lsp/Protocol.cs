using System.Text.Json;

namespace Giotto.Cli.Lsp;

// The messages of the Language Server Protocol 3.17, as far as the server uses them. The names are the protocol's.

/// <summary>Both numbers count from 0, and <paramref name="Character"/> in UTF-16 code units.</summary>
internal sealed record Position(int Line, int Character);

internal sealed record TextRange(Position Start, Position End);

internal sealed record Location(string Uri, TextRange Range);

internal sealed record TextEdit(TextRange Range, string NewText);

internal sealed record WorkspaceEdit(Dictionary<string, List<TextEdit>> Changes);

internal sealed record WorkspaceFolder(string Uri);

internal sealed record InitializeParams(int? ProcessId, string? RootUri, WorkspaceFolder[]? WorkspaceFolders, JsonElement Capabilities);

internal sealed record FoldersChange(WorkspaceFolder[] Added, WorkspaceFolder[] Removed);

internal sealed record FoldersParams(FoldersChange Event);

internal sealed record TextDocument(string Uri, int? Version = null, string? LanguageId = null, string? Text = null);

internal sealed record DocumentParams(TextDocument TextDocument);

internal sealed record ContentChange(string Text, TextRange? Range = null);

internal sealed record ChangeParams(TextDocument TextDocument, ContentChange[] ContentChanges);

internal sealed record ReferenceContext(bool IncludeDeclaration = false);

internal sealed record PositionParams(TextDocument TextDocument, Position Position, ReferenceContext? Context = null);

internal sealed record RenameParams(TextDocument TextDocument, Position Position, string NewName);

internal enum Severity
{
    Error = 1,
    Warning = 2,
    Information = 3,
}

internal sealed record EditorDiagnostic(TextRange Range, Severity Severity, string Code, string Message, string Source = "giotto");

internal sealed record PublishedDiagnostics(string Uri, int? Version, IReadOnlyList<EditorDiagnostic> Diagnostics);

internal sealed record ShownMessage(Severity Type, string Message);

internal sealed record Markup(string Value, string Kind = "markdown");

internal sealed record Hover(Markup Contents, TextRange Range);

internal sealed record Preview(string Html);

internal enum OutlineKind
{
    Module = 2,
    Namespace = 3,
    Class = 5,
    Method = 6,
    Property = 7,
    Field = 8,
    Function = 12,
    Variable = 13,
    Constant = 14,
    Object = 19,
    Key = 20,
    Struct = 23,
    Event = 24,
}

internal sealed record DocumentSymbol(
    string Name, string Detail, OutlineKind Kind, TextRange Range, TextRange SelectionRange, IReadOnlyList<DocumentSymbol> Children);

internal enum CompletionKind
{
    Method = 2,
    Function = 3,
    Variable = 6,
    Class = 7,
    Module = 9,
    Property = 10,
    Keyword = 14,
    EnumMember = 20,
    Constant = 21,
    Struct = 22,
}

internal sealed record CompletionItem(string Label, CompletionKind Kind, string? Detail = null);
