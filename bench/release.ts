import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SETTING = 'ROADFIELD_RELEASE';
/** The release that the speeds are measured against. */
const COMMIT = 'f6a6245';
const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Its command: in the built folder that the setting names, or else taken from git and built in `scratch`. */
export function releaseCommand(scratch: string): string {
  const folder = process.env[SETTING] || join(scratch, 'release');
  const command = join(folder, 'dist/cli/main.js');
  if (existsSync(command)) return command;
  if (process.env[SETTING]) throw new Error(`${SETTING} names no built roadfield: there is no ${command}`);
  try {
    mkdirSync(folder);
    const input = execFileSync('git', ['archive', COMMIT], { cwd: ROOT, maxBuffer: 2 ** 30 });
    execFileSync('tar', ['-xf', '-'], { cwd: folder, input });
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
    execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: folder, stdio: 'ignore' });
    return command;
  } catch (cause) {
    throw new Error(`release ${COMMIT} could not be built from git: set ${SETTING} to a folder that has it built`, {
      cause,
    });
  }
}
