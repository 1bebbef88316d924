// Copies the libraries of package.json into vendor/, which the tool embeds. With --check, fails if a copy differs.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const libraries = [
  { name: 'uplot', from: 'uplot', files: { 'library.js': 'dist/uPlot.iife.min.js', 'library.css': 'dist/uPlot.min.css' } },
  { name: 'dagre', from: '@dagrejs/dagre', files: { 'library.js': 'dist/dagre.min.js' } },
];

for (const { name, from, files } of libraries) {
  const read = path => readFileSync(new URL(`../node_modules/${from}/${path}`, import.meta.url), 'utf8').replaceAll('\r\n', '\n');
  const copies = [
    ['LICENSE.txt', `${from} ${JSON.parse(read('package.json')).version}\n\n${read('LICENSE')}`],

    // The source map is not shipped, so a browser must not ask for it.
    ...Object.entries(files).map(([file, source]) => [file, read(source).replace(/^\/\/# sourceMappingURL=.*\n?/m, '')]),
  ];
  for (const [file, text] of copies) {
    const target = new URL(`vendor/${name}/${file}`, import.meta.url);
    if (!process.argv.includes('--check')) {
      mkdirSync(new URL('.', target), { recursive: true });
      writeFileSync(target, text);
    } else if (!existsSync(target) || readFileSync(target, 'utf8') !== text) {
      process.stderr.write(`Pages/vendor/${name}/${file} differs from its package. Run 'npm run vendor'.\n`);
      process.exitCode = 1;
    }
  }
}
