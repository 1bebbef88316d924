// Writes dist/: the extension as one file, and the licences of the packages that are in it.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { metafile } = await build({
  entryPoints: ['src/editor/extension.ts'],
  outdir: 'dist',
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  metafile: true,
});

/** @param {string} folder */
function licenceOf(folder) {
  const file = readdirSync(folder).find(name => /^licen[cs]e/i.test(name));
  if (file === undefined) {
    throw new Error(`${folder} is bundled, and has no licence file.`);
  }

  return `${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
}

const packageFolder = /.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const folders = new Set(Object.keys(metafile.inputs).flatMap(input => packageFolder.exec(input) ?? []));
writeFileSync('dist/ThirdPartyNotices.txt', [...folders].sort().map(licenceOf).join('\n\n'));
