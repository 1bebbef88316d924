import { basename } from 'node:path';
import * as vscode from 'vscode';
import { projectFiles } from '../languages';
import { Preview, type Report } from '../preview';
import { isTimingDocument } from './client';

/** The one tab that shows a preview. It stays with its file until it is opened for another. */
export class PreviewPanel {
  private panel: vscode.WebviewPanel | undefined;
  private preview: Preview | undefined;
  private file: string | undefined;

  constructor(private readonly request: (file: vscode.Uri) => Promise<Report>) {}

  async open(file: vscode.Uri): Promise<void> {
    this.panel?.reveal(this.panel.viewColumn, true);
    const panel = this.panel ??= this.createPanel();
    if (file.toString() === this.file) {
      this.invalidate();
      return;
    }

    this.file = file.toString();
    panel.title = `Timing of ${basename(file.fsPath)}`;
    this.preview?.dispose();
    this.preview = new Preview(() => this.request(file), html => {
      panel.webview.html = html;
    });
    await this.preview.start();
  }

  invalidate(): void {
    this.preview?.invalidate();
  }

  dispose(): void {
    this.panel?.dispose();
  }

  private createPanel(): vscode.WebviewPanel {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const rights = { enableScripts: true, enableForms: false, localResourceRoots: [] };
    const panel = vscode.window.createWebviewPanel('giotto.preview', 'Timing', place, rights);
    const watching = this.watchSources();
    panel.onDidDispose(() => {
      watching.dispose();
      this.preview?.dispose();
      this.preview = undefined;
      this.panel = undefined;
      this.file = undefined;
    });
    return panel;
  }

  // The picture is that of a whole project, and only the server knows which files belong to it.
  private watchSources(): vscode.Disposable {
    const invalidate = () => this.invalidate();
    const invalidateFor = (document: vscode.TextDocument) => {
      if (isTimingDocument(document)) {
        this.invalidate();
      }
    };
    const disk = vscode.workspace.createFileSystemWatcher(projectFiles);
    return vscode.Disposable.from(
      disk,
      disk.onDidCreate(invalidate),
      disk.onDidChange(invalidate),
      disk.onDidDelete(invalidate),
      vscode.workspace.onDidChangeTextDocument(edit => invalidateFor(edit.document)),
      vscode.workspace.onDidCloseTextDocument(invalidateFor),
    );
  }
}
