import { execFile } from 'node:child_process';
import { statSync } from 'node:fs';
import { posix, win32 } from 'node:path';
import { promisify } from 'node:util';

/** Everything that decides which program is the tool. */
export interface Surroundings {
  readonly setting: string;
  /** The workspace's first folder, if the workspace is trusted. */
  readonly trustedFolder: string | undefined;
  readonly isWindows: boolean;
  readonly home: string;
  readonly variables: Readonly<Record<string, string | undefined>>;
  readonly isFile: (path: string) => boolean;
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The tool's full path. Throws an error whose message tells the user what to do. */
export function findTool(around: Surroundings): string {
  const setting = around.setting.trim();
  const candidates = /[\\/]/.test(setting) ? namedPath(setting, around) : searchPaths(setting || 'giotto', around);
  const found = candidates
    .map(path => around.isWindows && !/\.exe$/i.test(path) ? `${path}.exe` : path)
    .find(around.isFile);
  if (found !== undefined) {
    return found;
  }

  throw new Error(setting
    ? `The setting giotto.path is '${setting}', and there is no such program. Correct the setting, or clear it.`
    : `The tool 'giotto' is neither on the PATH nor in ${toolsFolder(around)}. `
      + "Install it with 'dotnet msbuild install' in a checkout of Giotto.Sdk, or set giotto.path.");
}

/** Throws unless the program runs and has the command 'lsp', which the tool's first release lacks. */
export async function checkTool(path: string): Promise<void> {
  let help: string;
  try {
    help = (await promisify(execFile)(path, ['--help'], { timeout: 60_000, windowsHide: true })).stdout;
  } catch (error) {
    throw new Error(`${path} does not run. ${messageOf(error)}`, { cause: error });
  }

  if (!/^\s+lsp\s/m.test(help)) {
    throw new Error(`${path} has no command 'lsp'. Install a newer version of the tool, or set giotto.path.`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function pathsOf(around: Surroundings) {
  return around.isWindows ? win32 : posix;
}

function toolsFolder(around: Surroundings): string {
  return pathsOf(around).join(around.variables.DOTNET_CLI_HOME || around.home, '.dotnet', 'tools');
}

function namedPath(setting: string, around: Surroundings): string[] {
  const paths = pathsOf(around);
  if (/^~[\\/]/.test(setting)) {
    return [paths.join(around.home, setting.slice(2))];
  }

  if (paths.isAbsolute(setting)) {
    return [setting];
  }

  if (around.trustedFolder === undefined) {
    throw new Error(`The setting giotto.path is the relative path '${setting}', which needs a trusted folder. `
      + 'Give a full path, or open a folder and trust it.');
  }

  return [paths.join(around.trustedFolder, setting)];
}

// A relative entry of the PATH, such as '.', could mean a program that came with the workspace.
function searchPaths(name: string, around: Surroundings): string[] {
  const paths = pathsOf(around);
  return [...(around.variables.PATH ?? '').split(paths.delimiter), toolsFolder(around)]
    .map(folder => folder.replace(/^"(.*)"$/, '$1'))
    .filter(folder => paths.isAbsolute(folder))
    .map(folder => paths.join(folder, name));
}
