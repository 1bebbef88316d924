import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { test, type TestContext } from 'node:test';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, type MessageConnection } from 'vscode-jsonrpc/node';
import manifest from '../package.json';
import { languages } from '../src/languages';
import { Preview, requestReport } from '../src/preview';
import { checkTool } from '../src/tool';
import { folderWith, needsTool, tool } from './support/repository';

const options = { ...needsTool, timeout: 300_000 };

async function connect(context: TestContext): Promise<MessageConnection> {
  await checkTool(tool);
  const child = spawn(tool, ['lsp'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const exit = once(child, 'exit');
  const server = createMessageConnection(child.stdout, child.stdin);
  server.onClose(() => server.dispose());
  context.after(async () => {
    child.kill();
    await exit;
  });
  server.listen();
  await server.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
  await server.sendNotification('initialized', {});
  return server;
}

const oven = (mode: string) => `module Oven { task t { uses t(); } start mode ${mode} [10ms] { task [1] t(); } }`;

test("the preview follows unsaved edits through the tool's server", options, async context => {
  const server = await connect(context);
  const uri = pathToFileURL(join(folderWith(context, { 'Oven.tdl': oven('saved') }), 'Oven.tdl')).href;
  const textDocument = { uri, languageId: 'giotto-tdl', version: 1, text: oven('heating') };
  await server.sendNotification('textDocument/didOpen', { textDocument });
  let page = '';
  let onShown: (() => void) | undefined;
  const preview = new Preview(() => requestReport(server, uri), html => {
    page = html;
    onShown?.();
  });
  async function type(text: string): Promise<void> {
    textDocument.version++;
    await server.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
    preview.invalidate();
    await new Promise<void>(resolve => onShown = resolve);
  }

  await preview.start();
  assert.match(page, /"heating"/);
  const hashes = [...page.matchAll(/<script>(.*?)<\/script>/gs)]
    .map(script => `'sha256-${createHash('sha256').update(script[1] ?? '').digest('base64')}'`);
  assert.equal(hashes.length, 3, "the preview's script, dagre and the report's");
  assert.equal(/script-src ([^;]*)/.exec(page)?.[1], hashes.join(' '));

  await type(oven('half typed'));
  assert.match(page, /"heating".*last good picture/s);

  await type(oven('cooling'));
  assert.match(page, /"cooling"/);
  assert.doesNotMatch(page, /"heating"|last good picture/);
});

test('the server knows each language of the manifest by its id', options, async context => {
  assert.deepEqual(manifest.contributes.languages.map(language => language.id), languages);
  const server = await connect(context);
  const texts = [oven('m'), 'program P { { } }', 'machine M\nret', 'MODULE M; END M.'];
  for (const [index, languageId] of languages.entries()) {
    const uri = `untitled:Untitled-${String(index)}`;
    const textDocument = { uri, languageId, version: 1, text: texts[index] };
    await server.sendNotification('textDocument/didOpen', { textDocument });
    assert.notEqual(await requestReport(server, uri), null, languageId);
  }
});
