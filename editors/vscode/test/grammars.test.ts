import assert from 'node:assert/strict';
import { test } from 'node:test';
import { programs } from './support/repository';
import { markedScopes, tokenize } from './support/tokens';

const plain = '';
const block = 'comment.block';
const line = 'comment.line.double-slash';
const declaration = 'storage.type';
const moduleName = 'entity.name.type.module';
const functionName = 'entity.name.function';
const attribute = 'entity.other.attribute-name';
const directive = 'keyword.control.directive';
const control = 'keyword.control';
const instruction = 'keyword.control.instruction';
const label = 'entity.name.function.label';
const number = 'constant.numeric';
const unit = 'keyword.other.unit';
const variable = 'variable.other';

/** Each case is a text, and the scopes of its marked places. */
const cases: Record<string, [string, ...string[]][]> = {
  tdl: [
    ['«template» «plant.Zone» {', declaration, moduleName],
    ['«parameter» int n; «instance» a = Zone();', declaration, declaration],
    ['  «instance» // two\n  «parameter»\n', declaration, declaration],
    ['actuator int vent := 0 «safe» -1 «uses» «setVent»;', 'keyword.other', 'keyword.other', functionName],
    ['sensor int «safe» uses f, «parameter» uses g;', plain, plain],
    ['sensor int «instance», «template», «let», «abort»;', plain, plain, plain, plain],
    ['mode [1] if «safe» then «modest»;', plain, plain],
    ['[«period»=«0.5»«ms»] «1e-3»', attribute, number, unit, number],
    ['«2» «min» 5 «safe» 0 «x2»', number, unit, 'keyword.other', plain],
    ['[1, «background», «overrun»=«skip», let=«cycle»] «skip»', attribute, attribute, 'support.constant', plain, plain],
    ['task [1 f();\n«mode» m', declaration],
    ['«task» «control» {', declaration, functionName],
    ['«#pragma warning disable» «GIO8002» «// why»\n«mode»', directive, 'constant.other.code', line, declaration],
    ['«/* a /* b */» «module»', block, declaration],
    ['«"a\\"» «if» «\'//"\'» «"open»\n«if»', 'string.quoted.double', control, 'string.quoted.single', 'string.quoted.double', control],
  ],
  xgiotto: [
    ['«/* PROGRAM /* b */\nc */» «program» «P» { «PORT» «when» }', block, declaration, moduleName, variable, control],
    ['// program\n«PROGRAM» P {\n«release» «WHENEVER» «while» «/* /* */ */»', declaration, variable, control, control, block],
    ['program P { «PROGRAM» «TIMING»', variable, variable],
    ['program P { [«3»«time»] «lifetime» «timer» «1.»', number, 'support.variable', variable, variable, number],
    ['program P { task «t» [«wcet»=«2»«ms»] «asap»', functionName, attribute, number, unit, 'storage.modifier'],
  ],
  easm: [
    ['«Again»: «emp»(«clk»)(«Again»:) «// ret»', label, instruction, 'support.variable', label, line],
    ['«ret»: «com»(«add»); «pop»', label, instruction, plain, instruction],
    ['«output» int «set» := «5» «uses» «show»', declaration, plain, number, 'keyword.other', functionName],
    ['function «pop» [«wcet»=2«ms»] reads «output»\n«ret»', functionName, attribute, unit, plain, instruction],
    ['internal string s = «"a;ret"» «/* b\nret */»\n«nop»', 'string.quoted.double', block, instruction],
  ],
  lf: [
    ['«(* a (* b *)\nEND *)» «END»', block, control],
    ['«(*$IDLE*)» «(*$RANGE» p.Move = «0»..«3» «*)» «(*$other*)»', directive, directive, number, number, directive, block],
    ['«(* (*$IDLE*) END *)» «END»', block, control],
    ['«0A4H» «$a4» «41X» «164» «A4H»', number, number, number, number, plain],
    ['«"(*"» «END» «end» «x»«(* c *)»', 'string.quoted.double', control, plain, plain, block],
    ['PROCESS «Count»*(n : «UINT8»)', functionName, 'support.type'],
  ],
};

for (const [language, texts] of Object.entries(cases)) {
  for (const [text, ...scopes] of texts) {
    test(`${language}: ${JSON.stringify(text)}`, async () => {
      assert.deepEqual(await markedScopes(language, text), scopes);
    });
  }
}

const endings = [['tdl', '.tdl', 'if'], ['xgiotto', '.xg', 'if'], ['easm', '.easm', 'ret'], ['lf', '.lf', 'IF']] as const;
for (const [language, extension, keyword] of endings) {
  test(`${language}: no program of the repository leaves a comment, a string or a bracket open`, async () => {
    const texts = programs(extension);
    assert.ok(texts.length > 0);
    for (const text of texts) {
      const tokens = await tokenize(language, `${text}\n${keyword}`);
      assert.match(tokens.at(-1)?.scope ?? '', /^keyword\.control/, text);
    }
  });
}
