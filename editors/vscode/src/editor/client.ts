import { homedir } from 'node:os';
import * as vscode from 'vscode';
import { LanguageClient } from 'vscode-languageclient/node';
import { languages } from '../languages';
import { checkTool, findTool, isFile } from '../tool';

export const pathSetting = 'giotto.path';

// The other schemes hold copies, such as the old side of a diff, whose errors nobody can correct.
export const timingDocuments = languages.flatMap(language => [
  { language, scheme: 'file' },
  { language, scheme: 'untitled' },
]);

export function isTimingDocument(document: vscode.TextDocument): boolean {
  return vscode.languages.match(timingDocuments, document) > 0;
}

export async function launchClient(log: vscode.OutputChannel): Promise<LanguageClient> {
  const command = findTool({
    // The manifest restricts this setting, so the editor leaves out an untrusted workspace's value.
    setting: vscode.workspace.getConfiguration().get<string | null>(pathSetting) ?? '',
    trustedFolder: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
    isWindows: process.platform === 'win32',
    home: homedir(),
    variables: process.env,
    isFile,
  });
  log.appendLine(`Starting ${command} lsp`);
  await checkTool(command);

  const options = { documentSelector: timingDocuments, outputChannel: log };
  const client = new LanguageClient('giotto', 'Giotto', { command, args: ['lsp'] }, options);
  await client.start();
  return client;
}
