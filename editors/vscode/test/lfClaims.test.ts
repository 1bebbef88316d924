import assert from 'node:assert/strict';
import { test } from 'node:test';
import manifest from '../package.json';
import { isLfModule, LfClaims } from '../src/lfClaims';
import { programs } from './support/repository';

const ours = 'MODULE Pump; END Pump.';
const theirs = 'target C;\nmain reactor { reaction(startup) {= int (*MODULE)(); =} }';

/** A document that takes the language it is told to, as the editor's do. */
function open(fileName: string, languageId: string, text: string) {
  const claims = new LfClaims();
  const document = {
    fileName,
    languageId,
    getText: () => text,
    type(newText: string) {
      text = newText;
      this.languageId = claims.languageFor(this) ?? this.languageId;
      return this.languageId;
    },
  };
  document.type(text);
  return document;
}

test('the manifest claims no .lf file by its name or its first line', () => {
  const lf = manifest.contributes.languages.find(language => language.id === 'giotto-lf');
  assert.deepEqual(Object.keys(lf ?? {}), ['id', 'aliases', 'configuration']);
  assert.doesNotMatch(JSON.stringify(manifest.contributes), /\.lf\b/);
});

test('every LF program of the repository is recognized', () => {
  assert.deepEqual(new Set(programs('.lf').map(isLfModule)), new Set([true]));
});

test('only the first word outside comments decides', () => {
  assert.ok(isLfModule('\uFEFF (* a (* b *)\ntarget C **)(**)\r\nMODULE(* c *)M;'));
  for (const text of ['', '(* (* *) MODULE M;', '(*) MODULE M;', '/*\nMODULE M;\n*/ target C', 'MODULES', theirs]) {
    assert.ok(!isLfModule(text), text);
  }
});

for (const language of ['plaintext', 'lflang']) {
  test(`of the files that open as ${language}, only LF modules are claimed`, () => {
    assert.equal(open('/a/Pump.LF', language, ours).languageId, 'giotto-lf');
    assert.equal(open('/a/Main.lf', language, theirs).languageId, language);
    assert.equal(open('/a/Pump.mod', language, ours).languageId, language);
  });
}

test('a new file is claimed as it is typed, and is given back only when it becomes Lingua Franca', () => {
  const document = open('/a/New.lf', 'lflang', '');
  const texts = ['MOD', 'MODULE', 'MODUL Pump;', `(*\ntarget C *) ${ours}`, theirs, ours];
  const expected = ['lflang', 'giotto-lf', 'giotto-lf', 'giotto-lf', 'lflang', 'giotto-lf'];
  assert.deepEqual(texts.map(text => document.type(text)), expected);
});

test("the user's choice of another language stands", () => {
  const document = open('/a/Pump.lf', 'plaintext', ours);
  document.languageId = 'pascal';
  assert.deepEqual([document.type(ours), document.type(theirs)], ['pascal', 'pascal']);
});
