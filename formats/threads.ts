import { createRequire } from 'node:module';
import { availableParallelism, totalmem } from 'node:os';
import { isMainThread, Worker, type WorkerOptions } from 'node:worker_threads';
import { InputError } from '../core/errors.ts';
import { WORK_LIMITS } from '../core/limits.ts';

/** The machine's memory, or its container's. */
export const memoryBytes = (): number => Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);

/**
 * How many threads a job may keep busy, its own included: `ROADFIELD_THREADS`, or one for each core. A job that runs
 * on a worker thread is already one of several, and starts no more.
 */
export function threadCount(wanted?: number): number {
  const setting = wanted ?? (isMainThread ? process.env.ROADFIELD_THREADS || undefined : 1);
  const count = Number(setting ?? Math.min(WORK_LIMITS.threads, availableParallelism()));
  if (Number.isInteger(count) && count >= 1 && count <= WORK_LIMITS.threads) return count;
  const name = wanted === undefined ? 'ROADFIELD_THREADS' : 'the number of threads';
  throw new InputError(`${name} must be a whole number from 1 to ${WORK_LIMITS.threads}, not "${setting}"`);
}

/** A thread that runs one of the build's entries, with none of the flags that this process was started with. */
export function startThread(entry: string, options: WorkerOptions = {}): Worker {
  return new Worker(createRequire(import.meta.url).resolve(`#dist/${entry}.js`), { execArgv: [], ...options });
}
