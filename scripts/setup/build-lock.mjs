import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout } from 'node:timers/promises';

/** No build takes this long, so an older lock is dead even if its process number is in use again. */
const ABANDONED_MS = 300_000;

/** @param {string} path */
function isHeld(path) {
  try {
    const ageMs = Date.now() - statSync(path).mtimeMs;
    const pid = Number(readFileSync(path, 'utf8'));
    if (!pid) return ageMs < 2000;
    return ageMs < ABANDONED_MS && process.kill(pid, 0);
  } catch (error) {
    return error.code === 'EPERM';
  }
}

/** Runs `job` while no other process does. @template T @param {string} path @param {() => T} job @returns {Promise<T>} */
export async function withLock(path, job) {
  mkdirSync(dirname(path), { recursive: true });
  for (;;) {
    try {
      writeFileSync(path, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      if (isHeld(path)) await setTimeout(100);
      else rmSync(path, { force: true });
    }
  }
  try {
    return job();
  } finally {
    rmSync(path, { force: true });
  }
}
