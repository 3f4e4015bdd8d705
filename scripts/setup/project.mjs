// Everything in this folder runs before any package is installed, so it is plain JavaScript on Node's own modules.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** @param {string} message */
export function say(message) {
  process.stderr.write(`set-up: ${message}\n`);
}

/** @param {string} message @returns {never} */
export function giveUp(message) {
  say(message);
  process.exit(3);
}

/** @param {string} path From the project's root. */
export function readJson(path) {
  return JSON.parse(readFileSync(join(ROOT, path), 'utf8'));
}

/** The files below a folder, as sorted paths from it. @param {string} folder @returns {string[]} */
export function filesUnder(folder) {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() ? filesUnder(join(folder, entry.name)).map((file) => `${entry.name}/${file}`) : entry.name,
    )
    .sort();
}

/**
 * Runs a step of the set-up. What it prints goes to standard error, which leaves standard output to the results.
 * @param {string} program @param {string[]} args @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean} Whether it succeeded.
 */
export function step(program, args, options = {}) {
  return spawnSync(program, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options }).status === 0;
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Runs the job that the set-up was for, passes signals on to it, and ends as it does. @param {string} script @param {string[]} args */
export function handOver(script, args) {
  const child = spawn(process.execPath, [join(ROOT, script), ...args], { cwd: ROOT, stdio: 'inherit' });
  // Ctrl-C reaches the job by itself where there is a terminal, and a second one would cut its clean-up short.
  for (const signal of SIGNALS)
    process.on(signal, () => (signal === 'SIGINT' && process.stdin.isTTY) || child.kill(signal));
  child.on('error', (error) => giveUp(error.message));
  child.on('exit', (status, signal) => {
    process.exitCode = signal ? 128 + constants.signals[signal] : (status ?? 3);
    if (!SIGNALS.includes(signal) || process.platform === 'win32') return;
    process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
