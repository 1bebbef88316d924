import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { TestContext } from 'node:test';
import { isFile } from '../../src/tool';

// npm runs the tests in the extension's folder.
const root = resolve('../..');

export const tool = join(root, 'Cli/bin/Debug/net10.0', process.platform === 'win32' ? 'Giotto.Cli.exe' : 'Giotto.Cli');

/** The options of a test that runs the tool. In CI a missing tool fails it. */
export const needsTool = { skip: !isFile(tool) && process.env.CI !== 'true' && "Run 'dotnet build Cli' first." };

export function read(path: string): string {
  return readFileSync(join(root, path), 'utf8');
}

/** The texts of the files with an extension, in the folders that hold correct programs. */
export function programs(extension: string): string[] {
  return ['samples', 'Templates/content', 'test/Giotto.Compiler.Tests/Released', 'test/Giotto.Compiler.Tests/Lf']
    .flatMap(folder => readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
      .filter(path => path.endsWith(extension))
      .map(path => read(join(folder, path))));
}

/** A folder with these files, which is deleted after the test. */
export function folderWith(context: TestContext, files: Record<string, string>): string {
  const folder = mkdtempSync(join(tmpdir(), 'giotto é#'));
  context.after(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), text, { mode: 0o755 });
  }

  return folder;
}
