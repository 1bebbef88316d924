import { previewPage } from './previewPage';
import { messageOf } from './tool';

/** The server's answer to a preview request. It is null while the project has errors. */
export type Report = { readonly html: string } | null;

export interface Requester {
  sendRequest(method: string, parameters: object): Promise<unknown>;
}

export async function requestReport(server: Requester, uri: string): Promise<Report> {
  return await server.sendRequest('giotto/preview', { textDocument: { uri } }) as Report;
}

/** How long typing must pause before the picture is drawn again, in milliseconds. */
export const typingPause = 300;

/** Keeps the picture of one file up to date. It has one request under way at most, as a large project takes long. */
export class Preview {
  private lastGoodReport = '';
  private shownPage = '';
  private timer: NodeJS.Timeout | undefined;
  private isDrawing = false;
  private isOutdated = false;
  private isDisposed = false;

  constructor(private readonly request: () => Promise<Report>, private readonly show: (html: string) => void) {}

  async start(): Promise<void> {
    this.present('Drawing…');
    await this.draw();
  }

  /** To be called after anything that may change the picture. */
  invalidate(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.draw(), typingPause);
  }

  dispose(): void {
    this.isDisposed = true;
    clearTimeout(this.timer);
  }

  private async draw(): Promise<void> {
    this.isOutdated = true;
    if (this.isDrawing) {
      return;
    }

    this.isDrawing = true;
    while (this.isOutdated && !this.isDisposed) {
      this.isOutdated = false;
      this.present(await this.fetchReport());
    }

    this.isDrawing = false;
  }

  /** Keeps the report if there is one, and otherwise returns the notice that says why not. */
  private async fetchReport(): Promise<string> {
    const kept = this.lastGoodReport && ' This is the last good picture.';
    try {
      const report = await this.request();
      if (report === null) {
        return `The project has errors, which the Problems view lists.${kept}`;
      }

      this.lastGoodReport = report.html;
      return '';
    } catch (error) {
      return `${messageOf(error).replace(/\.?\s*$/, '.')}${kept}`;
    }
  }

  // Showing a page loads it anew, which flickers.
  private present(notice: string): void {
    const page = previewPage(this.lastGoodReport, notice);
    if (page !== this.shownPage && !this.isDisposed) {
      this.shownPage = page;
      this.show(page);
    }
  }
}
