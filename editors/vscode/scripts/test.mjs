// Compiles the tests into out/ and runs them, since Node 20 does not read TypeScript.
import { spawnSync } from 'node:child_process';
import process from 'node:process';
import { build } from 'esbuild';

const { metafile } = await build({
  entryPoints: ['test/*.test.ts'],
  outdir: 'out',
  bundle: true,
  packages: 'external',
  platform: 'node',
  sourcemap: 'inline',
  metafile: true,
});

const flags = ['--enable-source-maps', '--test', '--test-reporter=spec'];
const tests = spawnSync(process.execPath, [...flags, ...Object.keys(metafile.outputs)], { stdio: 'inherit' });
process.exitCode = tests.status ?? 1;
