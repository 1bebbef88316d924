import assert from 'node:assert/strict';
import { test } from 'node:test';
import { setImmediate as settle } from 'node:timers/promises';
import { ServerKeeper } from '../src/serverKeeper';

function keep(faults: { launch?: boolean; stop?: boolean } = {}) {
  const log: string[] = [];
  async function step(name: 'launch' | 'stop'): Promise<void> {
    log.push(name);
    await settle();
    if (faults[name]) {
      throw new Error(`no ${name}`);
    }

    log.push('done');
  }

  const launch = () => step('launch').then(() => ({ stop: () => step('stop') }));
  return { log, keeper: new ServerKeeper(launch, message => log.push(message)) };
}

test('the server starts when it is first needed, and once', async () => {
  const { log, keeper } = keep();
  assert.equal(keeper.wasNeeded, false);
  keeper.start();
  keeper.start();
  await keeper.get();
  assert.deepEqual(log, ['launch', 'done']);
  assert.equal(keeper.wasNeeded, true);
});

test('restarts in a row never run two servers', async () => {
  const { log, keeper } = keep();
  keeper.start();
  keeper.restart();
  keeper.restart();
  await keeper.get();
  assert.equal(log.join(' '), 'launch done stop done launch done stop done launch done');
});

test('a failure is reported once, and a restart tries again', async () => {
  const faults = { launch: true };
  const { log, keeper } = keep(faults);
  await assert.rejects(keeper.get(), /no launch/);
  await assert.rejects(keeper.get(), /no launch/);
  faults.launch = false;
  keeper.restart();
  await keeper.get();
  assert.deepEqual(log, ['launch', 'no launch', 'launch', 'done']);
});

test('a server that cannot be stopped is replaced all the same', async () => {
  const { log, keeper } = keep({ stop: true });
  keeper.start();
  keeper.restart();
  await keeper.get();
  assert.equal(log.join(' '), 'launch done stop launch done');
});
