import { readFileSync } from 'node:fs';
import { loadWASM, OnigScanner, OnigString } from 'vscode-oniguruma';
import { INITIAL, parseRawGrammar, Registry } from 'vscode-textmate';
import manifest from '../../package.json';

export interface Token {
  readonly text: string;
  /** The innermost scope without the language's suffix, or '' for plain text. */
  readonly scope: string;
}

const registry = new Registry({
  onigLib: loadWASM(readFileSync('node_modules/vscode-oniguruma/release/onig.wasm')).then(() => ({
    createOnigScanner: patterns => new OnigScanner(patterns),
    createOnigString: text => new OnigString(text),
  })),
  loadGrammar: scope => {
    const path = manifest.contributes.grammars.find(grammar => grammar.scopeName === scope)?.path ?? scope;
    return Promise.resolve(parseRawGrammar(readFileSync(path, 'utf8'), path));
  },
});

/** Splits a text as the editor does, and leaves out white space. */
export async function tokenize(language: string, text: string): Promise<Token[]> {
  const grammar = await registry.loadGrammar(`source.giotto-${language}`);
  if (grammar === null) {
    throw new Error(`There is no grammar for ${language}.`);
  }

  let state = INITIAL;
  return text.split('\n').flatMap(line => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map(token => ({
      text: line.slice(token.startIndex, token.endIndex).trim(),
      scope: token.scopes.findLast(scope => !/^(source|meta)\./.test(scope))?.replace(`.${language}`, '') ?? '',
    }));
  }).filter(token => token.text !== '');
}

/** The scope of the text that stands between « and », for each such place. */
export async function markedScopes(language: string, marked: string): Promise<string[]> {
  const tokens = await tokenize(language, marked.replace(/[«»]/g, ''));
  const scopes = tokens.flatMap(token => Array.from(token.text.replace(/\s/g, ''), () => token.scope));
  return [...marked.replace(/\s/g, '').matchAll(/«(.*?)»/g)].map((place, earlier) => {
    const start = place.index - 2 * earlier;
    return [...new Set(scopes.slice(start, start + place[0].length - 2))].join(' + ');
  });
}
