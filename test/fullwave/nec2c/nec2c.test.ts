import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { findSolver } from '../../../fullwave/nec2c/run.ts';
import { solveFullWave } from '../../../fullwave/solve.ts';
import { scratchFolder } from '../../cli/run.ts';

const folder = scratchFolder();
afterEach(() => vi.unstubAllEnvs());

function solve(solver, top = 1) {
  writeFileSync(join(folder, 'dipole.nec'), `GW 1 5 0 0 0.5 0 0 ${top} 0.002\nEX 0 1 3 0 1 0`);
  return solveFullWave(
    { deck: 'dipole.nec' },
    { frequencyHz: 300e6, folder, grid: regularGrid(30), farStepDeg: 30, solver },
  );
}

function standIn(name, script) {
  writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return join(folder, name);
}

test('results are cached by content, and a damaged entry is solved again', async () => {
  const log = join(folder, 'runs');
  const messages = [];
  const cacheDir = join(folder, 'cache');
  const solver = {
    program: standIn('counting', `echo >> '${log}'; exec '${findSolver()}' "$@"`),
    cacheDir,
    onProgress: (message) => messages.push(message),
  };
  const runs = () => readFileSync(log).length;
  const first = await solve(solver);
  expect(await solve(solver)).toEqual(first);
  expect(runs()).toBe(1);
  expect(messages.join('\n')).toMatch(/solving 5 segments.*done in.*from the cache/s);
  const [entry] = readdirSync(join(cacheDir, 'nec2c')).map((name) => join(cacheDir, 'nec2c', name));
  writeFileSync(entry, readFileSync(entry).subarray(0, 50));
  expect(await solve(solver)).toEqual(first);
  expect((await solve(solver, 1.01)).free).not.toEqual(first.free);
  expect(runs()).toBe(3);
});

test("the solver's own results are cached for each ground, and not by its name", async () => {
  const solver = { cacheDir: join(folder, 'own') };
  const over = async (conductivity) => {
    const messages = [];
    const grounds = [{ name: 'road', layers: [], base: { permittivity: 5, conductivity, permeability: 1 } }];
    const options = { frequencyHz: 300e6, folder, grid: regularGrid(30), farStepDeg: 30, grounds };
    const onProgress = (message) => messages.push(message);
    const { overGround } = await solveFullWave(
      { deck: 'dipole.nec' },
      { ...options, solver: { ...solver, onProgress } },
    );
    return [overGround.get('road').values, messages.at(-1).includes('from the cache')];
  };
  await solve(solver);
  const [first] = await over(0);
  expect(await over(0)).toEqual([first, true]);
  expect((await over(1))[0]).not.toEqual(first);
});

test('a cache that cannot be written costs no result', async () => {
  const messages = [];
  const { free } = await solve({
    cacheDir: join(folder, 'dipole.nec'),
    onProgress: (message) => messages.push(message),
  });
  expect(Math.max(...free.values)).toBeGreaterThan(0);
  expect(messages.at(-1)).toMatch('not cached');
});

test('no program is needed, but one that is named must be there', async () => {
  const real = findSolver();
  vi.stubEnv('PATH', folder);
  vi.stubEnv('ROADFIELD_NEC2C', '');
  expect(Math.max(...(await solve({ cacheDir: false })).free.values)).toBeGreaterThan(0);
  await expect(solve({ program: 'nec2c' })).rejects.toThrow(/no nec2c on PATH.*apt-get install nec2c/);
  vi.stubEnv('ROADFIELD_NEC2C', real);
  expect(findSolver()).toBe(real);
});

test('the time limit ends the solver and removes its folder', async () => {
  const temporary = join(folder, 'temporary');
  mkdirSync(temporary);
  vi.stubEnv('TMPDIR', temporary);
  const pidFile = join(folder, 'pid');
  const program = standIn('slow', `echo $$ > '${pidFile}'; exec sleep 100`);
  await expect(solve({ program, timeLimitS: 1, cacheDir: false })).rejects.toThrow('time limit of 1 s');
  expect(readdirSync(temporary)).toEqual([]);
  await vi.waitFor(() => expect(() => process.kill(Number(readFileSync(pidFile, 'utf8')), 0)).toThrow(), 20_000);
});

test.each([
  ['fails', 'echo "SEGMENT DATA ERROR" > deck.out; exit 7', /status 7.*SEGMENT DATA ERROR/],
  ['writes nothing', 'true', /stopped before the end/],
  [
    'prints NaN',
    `'${findSolver()}' "$@"; sed 's/[0-9.]*E-01/nan/' deck.out > spoilt; mv spoilt deck.out`,
    /wires that overlap/,
  ],
])('a solver that %s gives an error, and nothing is cached', async (_, script, cause) => {
  const cacheDir = join(folder, 'unused');
  await expect(solve({ program: standIn('broken', script), cacheDir })).rejects.toThrow(cause);
  expect(existsSync(cacheDir)).toBe(false);
});
