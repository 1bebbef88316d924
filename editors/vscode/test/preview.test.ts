import assert from 'node:assert/strict';
import { test, type TestContext } from 'node:test';
import { setImmediate as settle } from 'node:timers/promises';
import { Preview, type Report, typingPause } from '../src/preview';
import { previewPage } from '../src/previewPage';

/** A preview whose clock and whose server's answers are in the test's hands. */
function start(context: TestContext) {
  context.mock.timers.enable({ apis: ['setTimeout'] });
  const waiting: ((answer: Report | Promise<Report>) => void)[] = [];
  const shown: string[] = [];
  const preview = new Preview(() => new Promise(resolve => waiting.push(resolve)), html => shown.push(html));
  void preview.start();
  return {
    preview,
    waiting,
    shown,
    edit: (pause = typingPause) => {
      preview.invalidate();
      context.mock.timers.tick(pause);
    },
    answer: async (report: Report | Promise<Report>) => {
      waiting.shift()?.(report);
      await settle();
      return shown.at(-1) ?? '';
    },
  };
}

test('the last good picture stays, with a notice, while there are errors or no server', async context => {
  const { edit, answer } = start(context);
  assert.match(await answer(null), /has errors, which the Problems view lists\.</);
  edit();
  assert.doesNotMatch(await answer({ html: 'ONE' }), /role="status"/);
  edit();
  assert.match(await answer(null), /ONE.*has errors.*last good picture/s);
  edit();
  assert.match(await answer(Promise.reject(new Error('It is gone'))), /ONE.*It is gone\. This is the last good/s);
  edit();
  assert.match(await answer({ html: 'TWO' }), /TWO\s*$/);
});

test('nothing is asked until the typing pauses', async context => {
  const { edit, answer, waiting } = start(context);
  await answer({ html: 'ONE' });
  edit(typingPause - 1);
  edit(typingPause - 1);
  assert.equal(waiting.length, 0);
  context.mock.timers.tick(1);
  assert.equal(waiting.length, 1);
});

test('edits during a request lead to one more request after it', async context => {
  const { edit, answer, waiting } = start(context);
  edit();
  edit();
  assert.equal(waiting.length, 1);
  await answer({ html: 'ONE' });
  assert.match(await answer({ html: 'TWO' }), /TWO/);
  assert.equal(waiting.length, 0);
});

test('an unchanged picture is not loaded again', async context => {
  const { edit, answer, shown } = start(context);
  await answer({ html: 'ONE' });
  edit();
  await answer({ html: 'ONE' });
  assert.equal(shown.filter(page => page.includes('ONE')).length, 1);
});

test('a closed preview shows and asks nothing more', async context => {
  const { preview, edit, answer, waiting } = start(context);
  edit();
  preview.dispose();
  assert.match(await answer({ html: 'ONE' }), /Drawing…/);
  assert.equal(waiting.length, 0);
});

const policyOf = (page: string) => /^<!DOCTYPE html>\n<meta [^>]*content="(.*?)">/.exec(page)?.[1] ?? '';

test('the policy stands first, and takes nothing but hashes from the report', () => {
  const lax = `<meta http-equiv="Content-Security-Policy" content="script-src * 'unsafe-inline' 'sha256-AB+/='">`;
  const policy = policyOf(previewPage(`${lax}<style>abc</style><script>run()</script>`, ''));
  assert.equal(
    policy.replace(/'sha256-[^']{44}'/g, 'HASH'),
    "default-src 'none'; script-src HASH 'sha256-AB+/='; style-src HASH HASH; base-uri 'none'; form-action 'none'");

  // The SHA-256 of 'abc', as FIPS 180 gives it.
  assert.ok(policy.includes("'sha256-ungWv48Bz+pBQUDeXa4iI7ADYaOWF3qctBD/YfIAFa0='"));
  assert.match(policyOf(previewPage('<script>run()</script>', '')), /script-src 'sha256-[^']+';/);
});

test('a notice stays text', () => {
  assert.match(previewPage('', '<img src=x>&lt;'), />&lt;img src=x>&amp;lt;<\/div>/);
});
