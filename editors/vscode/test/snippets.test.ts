import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import manifest from '../package.json';
import { folderWith, needsTool, tool } from './support/repository';

const control = 'task control { input double x; output double result; uses control(x, result); }';
const ports = 'sensor double level; actuator double valve;';
const invocation = 'task [1] control(level);';
const inModule = (rest: string) => `module HOST {\nHOLE\n${rest} }`;
const inMode = (rest: string, modes = '') =>
  `module HOST { ${ports} ${control} start mode m [100ms] { HOLE ${rest} } ${modes} }`;
const in2004 = (rest: string) =>
  `program HOST { port int total; event bool press; task count() output (int n) { n++; } ${rest} }`;
const inMachine = (rest: string) => `internal int raw; internal int smooth\nAgain:\nHOLE\n${rest}\nret`;
const inProcess = `MODULE HOST; TYPE A = [Put(INT32), Get(INT32)]; PORT port* : A;
  PROCESS P; VAR value : INT32; BEGIN HOLE END P; END HOST.`;

/** For each snippet, a program with a HOLE where a user would put it. */
const hosts: Record<string, Record<string, string>> = {
  'giotto-tdl': {
    module: 'HOLE',
    template: 'HOLE',
    instance: inModule('import Device;'),
    parameter: inModule(''),
    sensor: inModule(''),
    actuator: inModule(''),
    task: inModule(`${ports} start mode m [1s] { ${invocation} }`),
    mode: inModule('start mode m [1s] { mode [1] idle; }'),
    invoke: inMode(''),
    window: inMode(''),
    update: inMode(invocation),
    switch: inMode(invocation, 'mode idle [1s] { }'),
    pragma: inModule(''),
  },
  'giotto-xgiotto': {
    program: 'HOLE',
    task: in2004('HOLE { }'),
    whenever: in2004('{ HOLE }'),
    when: in2004('{ HOLE }'),
    release: in2004('{ when [press] react { HOLE } until [5 time]; }'),
    PROGRAM: 'HOLE',
    TASK: 'PROGRAM HOST { HOLE { } }',
    TIMING: 'PROGRAM HOST { HOLE { } }',
    WHENEVER: 'PROGRAM HOST { { HOLE } }',
  },
  'giotto-easm': { machine: 'HOLE', function: inMachine('com(filter)'), emp: inMachine(''), cal: inMachine('') },
  'giotto-lf': {
    MODULE: 'HOLE',
    PROCESS: 'MODULE HOST; HOLE END HOST.',
    SELECT: inProcess,
    IF: inProcess,
    WHILE: inProcess,
    TIMEOUT: inProcess,
    RANGE: inProcess,
  },
};

/** What the editor inserts if the user accepts every default, and has selected nothing. */
function expand(body: string): string {
  const defaults = new Map<string, string>();
  const placeholder = /\\\$|\$\w+|\$\{(\w+)(?::([^}]*)|\|([^,]*)[^}]*)?\}/g;
  return body.replace(placeholder, (whole, name: string | undefined, text?: string, firstChoice?: string) => {
    if (name === undefined) {
      return whole === '\\$' ? '$' : '';
    }

    defaults.set(name, defaults.get(name) ?? text ?? firstChoice ?? '');
    return defaults.get(name) ?? '';
  });
}

for (const { language, path } of manifest.contributes.snippets) {
  test(`the snippets of ${language} compile without a warning`, needsTool, context => {
    const snippets = JSON.parse(readFileSync(path, 'utf8')) as Record<string, { prefix: string; body: string[] }>;
    const extension = language.replace('giotto-', '').replace('xgiotto', 'xg');
    const files = Object.fromEntries(Object.values(snippets).map(({ prefix, body }, index) => {
      const host = hosts[language]?.[prefix];
      assert.ok(host, `The snippet '${prefix}' needs a host in this test.`);
      const name = `${prefix}${String(index)}`;
      return [`${name}.${extension}`, host.replaceAll('HOST', name).replace('HOLE', () => expand(body.join('\n')))];
    }));

    const check = spawnSync(tool, ['check', ...Object.keys(files)], { cwd: folderWith(context, files), encoding: 'utf8' });

    assert.ifError(check.error);
    assert.doesNotMatch(check.stdout + check.stderr, /GIO\d+/);
    assert.equal(check.status, 0);
  });
}
