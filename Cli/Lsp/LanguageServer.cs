using System.Diagnostics;
using System.Text.Json;
using Giotto.Cli.Lsp.Features;
using StreamJsonRpc;

namespace Giotto.Cli.Lsp;

/// <summary>
/// The methods of the protocol. They are called one at a time in the order of their messages, up to their first await.
/// So a request takes its snapshot at once, and is then answered on another thread while edits go on.
/// </summary>
internal sealed class LanguageServer
{
    private const int InvalidRequest = -32600;
    private const int InvalidParams = -32602;
    private const int NotInitialized = -32002;
    private const int RequestFailed = -32803;

    private readonly JsonRpc _client;
    private readonly TextWriter _log;
    private readonly CancellationToken _end;
    private readonly Workspace _workspace = new();
    private readonly CSharpProjects _csharp = new();
    private readonly DiagnosticPublisher _publisher;
    private readonly TaskCompletionSource _exit = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private bool _isInitialized;
    private bool _clientWatchesFiles;

    public LanguageServer(JsonRpc client, TextWriter log, CancellationToken end)
    {
        _client = client;
        _log = log;
        _end = end;
        _publisher = new DiagnosticPublisher(
            _workspace, found => client.NotifyWithParameterObjectAsync("textDocument/publishDiagnostics", found), log.WriteLine);
    }

    internal Task Exit => _exit.Task;

    internal bool IsShutDown { get; private set; }

    [JsonRpcMethod("initialize", UseSingleObjectParameterDeserialization = true)]
    public object Initialize(InitializeParams request)
    {
        if (_isInitialized)
        {
            throw Refusal(InvalidRequest, "The server is initialized already.");
        }

        _isInitialized = true;
        _clientWatchesFiles = Has(request.Capabilities, "workspace", "didChangeWatchedFiles", "dynamicRegistration");
        _workspace.ChangeRoots(request.WorkspaceFolders?.Select(folder => folder.Uri) ?? [request.RootUri ?? ""], []);
        _ = _publisher.RunAsync(_end);
        _ = Task.Run(() => EndWithAsync(request.ProcessId), _end);
        return new
        {
            ServerInfo = new { Name = "giotto", Version = typeof(LanguageServer).Assembly.GetName().Version!.ToString(3) },
            Capabilities = new
            {
                PositionEncoding = "utf-16",

                // Whole texts: the compiler reads a file from its start anyway, and no lost change can outlast the next.
                TextDocumentSync = new { OpenClose = true, Change = 1, Save = true },
                DocumentFormattingProvider = true,
                DocumentSymbolProvider = true,
                HoverProvider = true,
                DefinitionProvider = true,
                ReferencesProvider = true,
                RenameProvider = Has(request.Capabilities, "textDocument", "rename", "prepareSupport") ? new { PrepareProvider = true } : (object)true,
                CompletionProvider = new { TriggerCharacters = (string[])[".", "["] },
                Workspace = new { WorkspaceFolders = new { Supported = true, ChangeNotifications = true } },
            },
        };
    }

    [JsonRpcMethod("initialized", UseSingleObjectParameterDeserialization = true)]
    public async Task InitializedAsync(JsonElement _ = default)
    {
        if (_clientWatchesFiles)
        {
            var watchers = new[] { new { GlobPattern = "**/*.{tdl,xg,easm,lf,csproj,props,targets}" } };
            var registration = new { Id = "files", Method = "workspace/didChangeWatchedFiles", RegisterOptions = new { watchers } };
            await _client.InvokeWithParameterObjectAsync("client/registerCapability", new { registrations = new[] { registration } }, _end);
        }
    }

    [JsonRpcMethod("shutdown")]
    public void Shutdown() => IsShutDown = true;

    [JsonRpcMethod("exit")]
    public void End() => _exit.TrySetResult();

    [JsonRpcMethod("textDocument/didOpen", UseSingleObjectParameterDeserialization = true)]
    public void Open(DocumentParams notice) => Update(() => _workspace.Open(notice.TextDocument));

    [JsonRpcMethod("textDocument/didChange", UseSingleObjectParameterDeserialization = true)]
    public void Change(ChangeParams notice) => Update(() => _workspace.Change(notice));

    [JsonRpcMethod("textDocument/didClose", UseSingleObjectParameterDeserialization = true)]
    public void Close(DocumentParams notice) => Update(() => _workspace.Close(notice.TextDocument.Uri));

    [JsonRpcMethod("textDocument/didSave", UseSingleObjectParameterDeserialization = true)]
    public void Save(JsonElement _) => Update(_workspace.Refresh);

    [JsonRpcMethod("workspace/didChangeWatchedFiles", UseSingleObjectParameterDeserialization = true)]
    public void ChangeFiles(JsonElement _) => Update(_workspace.Refresh);

    [JsonRpcMethod("workspace/didChangeWorkspaceFolders", UseSingleObjectParameterDeserialization = true)]
    public void ChangeFolders(FoldersParams notice) =>
        _workspace.ChangeRoots(notice.Event.Added.Select(folder => folder.Uri), notice.Event.Removed.Select(folder => folder.Uri));

    [JsonRpcMethod("textDocument/formatting", UseSingleObjectParameterDeserialization = true)]
    public Task<List<TextEdit>?> FormatAsync(DocumentParams request, CancellationToken cancellation) =>
        AnswerAsync(request.TextDocument, document => Formatting.Edits(document.Source), cancellation);

    [JsonRpcMethod("textDocument/documentSymbol", UseSingleObjectParameterDeserialization = true)]
    public Task<List<DocumentSymbol>?> OutlineAsync(DocumentParams request, CancellationToken cancellation) =>
        AnswerAsync(request.TextDocument, document => Outline.Of(document.Source), cancellation);

    [JsonRpcMethod("textDocument/hover", UseSingleObjectParameterDeserialization = true)]
    public Task<Hover?> HoverAsync(PositionParams request, CancellationToken cancellation) =>
        AnswerAtAsync(request, Hovers.At, cancellation);

    [JsonRpcMethod("textDocument/completion", UseSingleObjectParameterDeserialization = true)]
    public Task<List<CompletionItem>?> CompleteAsync(PositionParams request, CancellationToken cancellation) =>
        AnswerAtAsync(request, cursor => Completions.At(cursor, _csharp), cancellation);

    [JsonRpcMethod("textDocument/definition", UseSingleObjectParameterDeserialization = true)]
    public Task<List<Location>?> FindDefinitionAsync(PositionParams request, CancellationToken cancellation) =>
        AnswerAtAsync(request, cursor => Locate(Navigation.Definitions(cursor, _csharp)), cancellation);

    [JsonRpcMethod("textDocument/references", UseSingleObjectParameterDeserialization = true)]
    public Task<List<Location>?> FindReferencesAsync(PositionParams request, CancellationToken cancellation)
    {
        var projects = _workspace.AllProjects();
        var withDeclaration = request.Context?.IncludeDeclaration == true;
        return AnswerAtAsync(request, cursor => Locate(Navigation.References(cursor, projects, withDeclaration)), cancellation);
    }

    [JsonRpcMethod("textDocument/prepareRename", UseSingleObjectParameterDeserialization = true)]
    public Task<TextRange?> PrepareRenameAsync(PositionParams request, CancellationToken cancellation) =>
        AnswerAtAsync(request, cursor => cursor.Source.RangeOf(new Renaming(cursor, _csharp).Span), cancellation);

    [JsonRpcMethod("textDocument/rename", UseSingleObjectParameterDeserialization = true)]
    public async Task<WorkspaceEdit?> RenameAsync(RenameParams request, CancellationToken cancellation)
    {
        var projects = _workspace.AllProjects();
        var name = request.NewName ?? throw Refusal(InvalidParams, "The request has no new name.");
        var place = new PositionParams(request.TextDocument, request.Position);
        if (await AnswerAtAsync(place, cursor => new Renaming(cursor, _csharp).To(name, projects), cancellation) is not { } renamed)
        {
            return null;
        }

        if (renamed.Advice is { } advice)
        {
            await _client.NotifyWithParameterObjectAsync("window/showMessage", new ShownMessage(Severity.Information, advice));
        }

        return new WorkspaceEdit(Locate(renamed.Places).GroupBy(found => found.Uri)
            .ToDictionary(file => file.Key, file => file.Select(found => new TextEdit(found.Range, name)).ToList()));
    }

    [JsonRpcMethod("giotto/preview", UseSingleObjectParameterDeserialization = true)]
    public Task<Preview?> PreviewAsync(DocumentParams request, CancellationToken cancellation)
    {
        _workspace.Refresh();
        return AnswerAsync(request.TextDocument, document => ReportPreview.Of(document.Project), cancellation);
    }

    private static LocalRpcException Refusal(int code, string message) => new(message) { ErrorCode = code };

    private static bool Has(JsonElement capabilities, params ReadOnlySpan<string> path) => path is [var first, .. var rest]
        ? capabilities.ValueKind == JsonValueKind.Object && capabilities.TryGetProperty(first, out var inner) && Has(inner, rest)
        : capabilities.ValueKind == JsonValueKind.True;

    private static bool IsRunning(int processId)
    {
        try
        {
            using var process = Process.GetProcessById(processId);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    // A client in another container has an id that means nothing here.
    private async Task EndWithAsync(int? client)
    {
        if (client is { } id && IsRunning(id))
        {
            while (IsRunning(id))
            {
                await Task.Delay(TimeSpan.FromSeconds(1), _end);
            }

            End();
        }
    }

    private void Update(Action change)
    {
        if (_isInitialized)
        {
            change();
            _publisher.Wake();
        }
    }

    private List<Location> Locate(IEnumerable<Place> places) =>
        [.. places.Select(place => new Location(_workspace.UriOf(place.File.Path), place.File.RangeOf(place.Span)))];

    private Task<T?> AnswerAtAsync<T>(PositionParams request, Func<Cursor, T?> answer, CancellationToken cancellation)
        where T : class
    {
        var position = request.Position ?? throw Refusal(InvalidParams, "The request has no position.");
        return AnswerAsync(request.TextDocument, document => Cursor.In(document, position) is { } cursor ? answer(cursor) : null, cancellation);
    }

    // Each answer has a thread of its own, so that slow ones cannot use up the pool that carries the messages.
    private async Task<T?> AnswerAsync<T>(TextDocument? about, Func<Document, T?> answer, CancellationToken cancellation)
        where T : class
    {
        if (!_isInitialized || IsShutDown)
        {
            throw IsShutDown ? Refusal(InvalidRequest, "The server is shut down.") : Refusal(NotInitialized, "The server is not initialized.");
        }

        var document = _workspace.Find(about?.Uri ?? throw Refusal(InvalidParams, "The request names no document."));
        try
        {
            return document is null ? null : await Task.Factory
                .StartNew(() => answer(document), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .WaitAsync(cancellation);
        }
        catch (RefusedException refused)
        {
            throw Refusal(RequestFailed, refused.Message);
        }
        catch (Exception error) when (error is not (OperationCanceledException or LocalRpcException))
        {
            await _log.WriteLineAsync(error.ToString());
            throw;
        }
    }
}
