import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { MAIN } from '../cli/run.ts';

/** A small range with a coarse step, so that a case takes a few milliseconds. */
export const SMALL = {
  frequency: '100 MHz',
  range: { radius: 2, step: 10 },
  sources: [{ type: 'electric-dipole', position: [0.2, 0.1, 0], moment: [0, 0.3, 1] }],
  methods: ['zp', 'eqc'],
  limits: { eqc: -20 },
};

export function save(path, data) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, typeof data === 'string' ? data : JSON.stringify(data, null, 1));
  return path;
}

/** The two tables of a sweep, as text. */
export function tables(out) {
  return ['results.json', 'results.csv'].map((name) => readFileSync(join(out, name), 'utf8'));
}

/** For each stored case, what would change if it were written again. */
export function storedCases(out) {
  const folder = join(out, 'cases');
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith('.json')) : [];
  return Object.fromEntries(names.map((name) => [name, statSync(join(folder, name)).mtimeMs]));
}

export const until = (condition) => vi.waitUntil(condition, { timeout: 200_000, interval: 5 });

/** Starts the built command, and kills it when the test ends. `printed` holds both of its streams. */
export function start(args, options = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], options);
  const ended = once(child, 'close').then(([status, signal]) => status ?? signal);
  const run = { printed: '', ended, kill: (signal = 'SIGKILL') => child.kill(signal) };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      run.printed += chunk;
    });
  }
  onTestFinished(async () => {
    run.kill();
    await ended;
  });
  return run;
}
