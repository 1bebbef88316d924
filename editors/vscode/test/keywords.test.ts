// The words come from the compiler's source, so a new keyword fails here until its grammar knows it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { read } from './support/repository';
import { markedScopes } from './support/tokens';

function wordsIn(path: string, list: RegExp, word = /(?<=")\w+(?=")/g): string[] {
  const words = [...read(path).matchAll(list)].flatMap(found => found[1]?.match(word) ?? []);
  assert.ok(words.length > 0, `${path} no longer has a list that matches ${list.source}.`);
  return words;
}

/** Each word is put in place of the '_' of a text. */
async function assertKnown(language: string, text: string, words: string[], scope = /^(keyword|storage|constant)/) {
  for (const word of words) {
    const [found = ''] = await markedScopes(language, text.replace('_', `«${word}»`));
    assert.match(found, scope, `'${word}' has the scope '${found}'.`);
  }
}

const lexerList = /Keywords =\s*\[(.*?)\]/gs;
const dialectList = /\.Complete\(\s*\[(.*?)\]/gs;
const sharedWords = () => wordsIn('Compiler/XGiotto/Syntax/ProgramGrammar.cs', /SharedKeywords =\s*\[(.*?)\]/gs);
const basicTypes = () => wordsIn('Core/Formats/PortType.cs', /^ +Opaque,$(.*?)^\}/gms, /\w+/g).map(lower);
const lower = (word: string) => word.toLowerCase();

test("TDL knows its lexer's keywords, its types, its units and its attributes", async () => {
  await assertKnown('tdl', '_', wordsIn('Compiler/Tdl/Syntax/TdlLexer.cs', lexerList));
  await assertKnown('tdl', '_ x', basicTypes(), /^support\.type$/);
  await assertKnown('tdl', '5_', wordsIn('Compiler/Parsing/TimeLiteral.cs', /new\(\[(.*?)\]/g), /unit$/);
  for (const file of ['ActivityTiming', 'DeclarationChecker']) {
    const attributes = wordsIn(`Compiler/Tdl/Checking/${file}.cs`, /new\("An? \w+", \[(.*?)\]/g);
    await assertKnown('tdl', '[_=1]', attributes, /attribute-name$/);
  }
});

test('xGiotto knows the keywords of the 2004 dialect', async () => {
  const own = wordsIn('Compiler/XGiotto/Syntax/ReactionGrammar.cs', dialectList);
  await assertKnown('xgiotto', 'program P { _ }', [...sharedWords(), ...own]);
});

test('xGiotto knows the keywords of the 2003 dialect', async () => {
  const own = wordsIn('Compiler/XGiotto/Syntax/TimingGrammar.cs', dialectList);
  await assertKnown('xgiotto', 'PROGRAM P { _ }', [...sharedWords().map(word => word.toUpperCase()), ...own]);
});

test('both dialects know both spellings of the predefined names', async () => {
  const names = wordsIn('Compiler/XGiotto/Checking/XgScope.cs', /, ("[A-Z]+", "[a-z]+")\)/g);
  await assertKnown('xgiotto', 'program P { _ }', names, /^(support|constant)/);
  await assertKnown('xgiotto', 'PROGRAM P { _ }', names, /^(support|constant)/);
});

test('E machine code knows every instruction, declaration and type', async () => {
  const opcodes = wordsIn('Core/Easm/EInstruction.cs', /enum EOpcode : byte(.*?)\}/gs, /\w+/g).map(lower);
  await assertKnown('easm', '_', [...opcodes, 'tmp']);
  const grammar = 'Compiler/Easm/EasmGrammar.cs';
  const clauses = ['copies', 'reads', 'writes', 'uses'];
  const declarations = wordsIn(grammar, /Soft\(("\w+")\)/g).filter(word => !clauses.includes(word));
  await assertKnown('easm', '_ x', [...declarations, ...wordsIn(grammar, /token.Text is (.*?), "a declaration"/g)]);
  await assertKnown('easm', 'function f _ x', ['copies', 'reads', 'writes', 'to']);
  await assertKnown('easm', 'output _ x', [...basicTypes(), 'signal'], /^support\.type$/);
});

test("LF knows its lexer's keywords and its built-in processes", async () => {
  await assertKnown('lf', '_', wordsIn('Compiler/Lf/Syntax/LfLexer.cs', lexerList));
  await assertKnown('lf', '_', wordsIn('Compiler/Lf/Checking/Scope.cs', /Concat\("(.*?)"/g, /\w+/g), /^support/);
});
