import { lfLanguage } from './languages';

/** What is needed of an open document. The editor keeps one object for it, also when its language changes. */
export interface Document {
  readonly fileName: string;
  readonly languageId: string;
  getText(): string;
}

/** Whether the first word after the comments is MODULE, which no program of Lingua Franca begins with. */
export function isLfModule(text: string): boolean {
  let depth = 0;
  for (const token of text.matchAll(/\(\*|\*\)|\w+|\S/g)) {
    if (token[0] === '(*') {
      depth++;
    } else if (depth === 0) {
      return token[0] === 'MODULE';
    } else if (token[0] === '*)') {
      depth--;
    }
  }

  return false;
}

function isLinguaFranca(text: string): boolean {
  return /^[ \t]*target[ \t]+\w/m.test(text) && !isLfModule(text);
}

/** Lingua Franca's files end in .lf too, so each such file is claimed by its content. */
export class LfClaims {
  private readonly formerLanguages = new WeakMap<Document, string>();

  /** The language that a document must change to now that it is opened or edited, if any. */
  languageFor(document: Document): string | undefined {
    if (!/\.lf$/i.test(document.fileName)) {
      return undefined;
    }

    const former = this.formerLanguages.get(document);
    if (former === undefined) {
      return this.claim(document);
    }

    // If a claimed document has another language, the user chose that. A half-typed first line loses no claim.
    if (document.languageId === lfLanguage && isLinguaFranca(document.getText())) {
      this.formerLanguages.delete(document);
      return former;
    }

    return undefined;
  }

  private claim(document: Document): string | undefined {
    if (document.languageId === lfLanguage || !isLfModule(document.getText())) {
      return undefined;
    }

    this.formerLanguages.set(document, document.languageId);
    return lfLanguage;
  }
}
