import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { LfClaims } from '../lfClaims';
import { requestReport } from '../preview';
import { ServerKeeper } from '../serverKeeper';
import { isTimingDocument, launchClient, pathSetting } from './client';
import { PreviewPanel } from './previewPanel';

const restartCommand = 'giotto.restartServer';

let runningServer: ServerKeeper<LanguageClient> | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel('Giotto');
  const server = new ServerKeeper(() => launchClient(log), message => void reportFailure(message, log));
  runningServer = server;
  const preview = new PreviewPanel(async file => requestReport(await server.get(), file.toString()));
  const claims = new LfClaims();

  // The server starts with the first timing file, so other projects never see it or its absence.
  function examine(document: vscode.TextDocument): void {
    const language = claims.languageFor(document);
    if (language !== undefined) {
      void vscode.languages.setTextDocumentLanguage(document, language);
    } else if (isTimingDocument(document)) {
      server.start();
    }
  }

  function restart(): void {
    server.restart();
    preview.invalidate();
  }

  function restartIfNeeded(): void {
    if (server.wasNeeded) {
      restart();
    }
  }

  async function showPreview(chosen: unknown): Promise<void> {
    const file = chosen instanceof vscode.Uri ? chosen : vscode.window.activeTextEditor?.document.uri;
    if (file !== undefined && isTimingDocument(await vscode.workspace.openTextDocument(file))) {
      await preview.open(file);
    } else {
      void vscode.window.showInformationMessage('Open a timing file of your project to see its preview.');
    }
  }

  context.subscriptions.push(
    log,
    preview,
    vscode.commands.registerCommand(restartCommand, restart),
    vscode.commands.registerCommand('giotto.showPreview', showPreview),
    vscode.workspace.onDidOpenTextDocument(examine),
    vscode.workspace.onDidChangeTextDocument(edit => examine(edit.document)),
    vscode.workspace.onDidGrantWorkspaceTrust(restartIfNeeded),
    vscode.workspace.onDidChangeConfiguration(change => {
      if (change.affectsConfiguration(pathSetting)) {
        restartIfNeeded();
      }
    }),
  );
  vscode.workspace.textDocuments.forEach(examine);
}

export async function deactivate(): Promise<void> {
  await runningServer?.stop();
}

async function reportFailure(message: string, log: vscode.OutputChannel): Promise<void> {
  log.appendLine(message);
  const choice = await vscode.window.showErrorMessage(message, 'Open Settings', 'Try Again');
  if (choice === 'Open Settings') {
    await vscode.commands.executeCommand('workbench.action.openSettings', pathSetting);
  } else if (choice === 'Try Again') {
    await vscode.commands.executeCommand(restartCommand);
  }
}
