import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import manifest from '../package.json';
import { checkTool, findTool, isFile, type Surroundings } from '../src/tool';
import { folderWith } from './support/repository';

function find(files: string[], changes: Partial<Surroundings> = {}): string {
  return findTool({
    setting: '',
    trustedFolder: undefined,
    isWindows: false,
    home: '/home/me',
    variables: { PATH: '.::bin:/bin:/opt' },
    isFile: path => files.includes(path),
    ...changes,
  });
}

const installed = '/home/me/.dotnet/tools/giotto';

test('the setting comes first, then the PATH, then the folder of the .NET tools', () => {
  const files = ['/my tools/g', '/opt/giotto', installed];
  assert.equal(find(files, { setting: '/my tools/g' }), '/my tools/g');
  assert.equal(find(files), '/opt/giotto');
  assert.equal(find([installed]), installed);
  assert.equal(find(['/d/.dotnet/tools/giotto'], { variables: { DOTNET_CLI_HOME: '/d' } }), '/d/.dotnet/tools/giotto');
});

test('a setting may be a name, a path from home, or a path from a trusted folder', () => {
  assert.equal(find(['/bin/giotto2'], { setting: 'giotto2' }), '/bin/giotto2');
  assert.equal(find(['/home/me/g'], { setting: '~/g' }), '/home/me/g');
  assert.equal(find(['/w/tools/g'], { setting: './tools/g', trustedFolder: '/w' }), '/w/tools/g');
});

test('an untrusted workspace cannot supply the program', () => {
  assert.deepEqual(manifest.capabilities.untrustedWorkspaces.restrictedConfigurations, ['giotto.path']);
  assert.throws(() => find(['tools/g'], { setting: 'tools/g' }), /needs a trusted folder/);
  assert.equal(find(['giotto', 'bin/giotto', installed]), installed);
});

test('on Windows the program ends in .exe', () => {
  const windows = { isWindows: true, home: 'C:\\me', variables: { PATH: '.;"C:\\a b"' } };
  assert.equal(find(['giotto.exe', 'C:\\a b\\giotto.exe'], windows), 'C:\\a b\\giotto.exe');
  assert.equal(find(['C:\\me\\.dotnet\\tools\\giotto.exe'], windows), 'C:\\me\\.dotnet\\tools\\giotto.exe');
  assert.equal(find(['D:\\g.EXE'], { ...windows, setting: 'D:\\g.EXE' }), 'D:\\g.EXE');
});

test('a missing tool is explained, and a wrong setting is not passed over', () => {
  assert.throws(() => find([]), /nor in \/home\/me\/\.dotnet\/tools\. Install it with 'dotnet msbuild install'/);
  assert.throws(() => find([installed], { setting: '/typo' }), /giotto\.path is '\/typo'/);
});

test('a folder, or a path through a file, is no program', context => {
  const folder = folderWith(context, { giotto: '' });
  assert.deepEqual([join(folder, 'giotto'), folder, join(folder, 'giotto', 'x')].map(isFile), [true, false, false]);
});

test('a tool that is too old, or does not run, is explained', { skip: process.platform === 'win32' }, async context => {
  const folder = folderWith(context, {
    old: '#!/bin/sh\necho "Commands:\n  check <files>  Check."',
    broken: '#!/bin/sh\necho "You must install .NET." >&2; exit 131',
  });
  await assert.rejects(checkTool(join(folder, 'old')), /has no command 'lsp'/);
  await assert.rejects(checkTool(join(folder, 'broken')), /does not run.*You must install \.NET/s);
});
