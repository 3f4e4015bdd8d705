import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../cli/run.ts';

const folder = scratchFolder();
const SUDO = '[ "$1" = -n ] && shift; exec "$@"';

/** Runs the set-up on a machine whose only programs are these shell scripts. */
function setUp(programs) {
  const bin = mkdtempSync(join(folder, 'bin-'));
  symlinkSync('/usr/bin/env', join(bin, 'env'));
  for (const [name, script] of Object.entries({ true: '', ...programs })) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  const module = new URL('../../scripts/setup/system-packages.mjs', import.meta.url);
  const code = `import { ensureSystemPackages } from '${module}';
    await ensureSystemPackages(['nec2c', 'redis-server'], 'Tests will fail.');`;
  const log = join(bin, 'log');
  const options = { env: { PATH: bin, LOG: log }, encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', code], options);
  expect([status, stdout]).toEqual([0, '']);
  return { said: stderr, asked: existsSync(log) ? readFileSync(log, 'utf8') : '' };
}

test('installs what is missing and nothing else, and says so', () => {
  const { said, asked } = setUp({ nec2c: '', sudo: SUDO, 'apt-get': 'echo "$@" >> "$LOG"' });
  expect(said).toMatch(/^set-up: installing redis-server with (sudo )?apt-get\n$/);
  expect(asked).toMatch(/ update\n.* install -y --no-install-recommends redis-server\n$/);
});

test('is silent when all is there', () => {
  expect(setUp({ nec2c: '', 'redis-server': '', 'apt-get': 'echo "$@" >> "$LOG"' })).toEqual({ said: '', asked: '' });
});

test('without apt, gives the advice for the installer that there is', () => {
  expect(setUp({ dnf: '' }).said).toContain('try: dnf install nec2c redis\n');
  expect(setUp({ pacman: '' }).said).toMatch(/try: pacman -S redis\n.*get nec2c from the makers/);
});

test.each([
  [{}, 'this system has no apt-get'],
  [{ sudo: SUDO, 'apt-get': 'exit 100' }, 'apt-get failed'],
])('says what to install by hand where it cannot', (programs, cause) => {
  const { said } = setUp(programs);
  expect(said).toContain(`could not install nec2c, redis-server: ${cause}. Tests will fail.`);
  expect(said).toContain('apt-get install nec2c redis-server');
});
