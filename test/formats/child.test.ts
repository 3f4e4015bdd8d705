// Windows, as far as a stand-in for its programs can show it.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../scripts/setup/project.mjs';
import { scratchFolder } from '../cli/run.ts';

const folder = scratchFolder();

/** Runs a batch file where the platform says that it is Windows, and `cmd` and `taskkill` are these scripts. */
function onWindows(cmd, timeLimitS) {
  for (const [name, body] of Object.entries({
    'cmd.exe': cmd,
    taskkill: 'echo "$@" > killed; kill -9 $2',
    'nf 2ff.cmd': '',
  })) {
    writeFileSync(join(folder, name), `${body && '#!/bin/sh\n'}${body}\n`, { mode: 0o755 });
  }
  const code = `const { runChild } = await import(${JSON.stringify(join(ROOT, 'formats/child.ts'))});
    const child = (await import('node:child_process')).default;
    child.exec = (command, done) => child.execFile('/bin/sh', ['-c', command], done);
    process.chdir(${JSON.stringify(folder)});
    Object.defineProperty(process, 'platform', { value: 'win32' });
    console.log(JSON.stringify(await runChild([${JSON.stringify(join(folder, 'nf 2ff.cmd'))}, 'a & b'], { timeLimitS: ${timeLimitS} })));`;
  const env = { ...process.env, PATH: `${folder}:${process.env.PATH}`, comspec: join(folder, 'cmd.exe') };
  const args = ['--import', 'tsx', '--input-type=module', '-e', code];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: ROOT, env, encoding: 'utf8' });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

it('starts a .cmd through cmd, with its arguments kept as text', () => {
  expect(onWindows('echo "$@"', 60).output).toMatch(/^\/d .*\/c "".*nf 2ff\.cmd" "a & b""\n$/);
});

it('ends the whole tree at the time limit', () => {
  expect(onWindows('exec sleep 60', 0.3).late).toBe(true);
  expect(readFileSync(join(folder, 'killed'), 'utf8')).toMatch(/^\/pid \d+ \/T \/F/);
});
