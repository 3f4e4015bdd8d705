import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { InputError } from '../../core/errors.ts';
import { checkLimit, WORK_LIMITS } from '../../core/limits.ts';
import { guardThread } from '../../formats/cleanup.ts';
import { memoryBytes } from '../../formats/threads.ts';
import type { CaseInput, CaseOutcome } from '../outcome.ts';

/** Computes cases one after another, and keeps the plans of the last for the next. */
export interface CaseThread {
  /** Never rejects: a thread that dies is a failed case, and the next case gets a new thread. */
  run(input: CaseInput): Promise<CaseOutcome>;
  /** Ends the case in hand too. */
  close(): Promise<void>;
}

const require = createRequire(import.meta.url);

const BYTES_A_THREAD = 2 ** 30;

/** By default one for each core, but no more than one for each GiB of memory. */
export function threadCount(wanted?: number): number {
  if (wanted === undefined) {
    return Math.max(1, Math.min(availableParallelism(), Math.round(memoryBytes() / BYTES_A_THREAD)));
  }
  if (!Number.isInteger(wanted) || wanted < 1) throw new InputError(`threads: ${wanted} is not a whole number above 0`);
  checkLimit('threads: that is', wanted, WORK_LIMITS.threads, 'threads');
  return wanted;
}

/** A pool of one thread: a shared pool would hand each case to any thread, and every thread would build every plan. */
function onePool(filename: string): Pick<Piscina<CaseInput, string>, 'run' | 'destroy'> {
  // Loaded here, so that a program that imports the library and runs no campaign does not pay for it.
  const piscina: typeof import('piscina') = require('piscina');
  // Flags of the caller's own, such as --input-type, would keep the thread from starting.
  const leftovers = guardThread();
  const options = {
    env: leftovers.env as Record<string, string>,
    filename,
    minThreads: 1,
    maxThreads: 1,
    execArgv: [],
    recordTiming: false,
  };
  // A case's bulk is in arrays outside the heap, so a young generation that grew to V8's 48 MB would gain it nothing.
  const pool = new piscina.Piscina({ ...options, resourceLimits: { maxYoungGenerationSizeMb: 12 } });
  // An idle thread that dies is replaced, and no case is lost with it.
  pool.on('error', () => {});
  return { run: (input) => pool.run(input), destroy: () => pool.destroy().finally(leftovers.close) };
}

interface CaseThreadOptions {
  /** The module that the thread runs. */
  readonly filename?: string;
  /** Whether the thread starts now, and not with the first case. */
  readonly eager?: boolean;
}

export function openCaseThread({
  filename = require.resolve('#dist/campaigns/threads/entry.js'),
  eager,
}: CaseThreadOptions = {}): CaseThread {
  let pool = eager ? onePool(filename) : undefined;
  const close = async (): Promise<void> => {
    const closing = pool;
    pool = undefined;
    await closing?.destroy();
  };
  return {
    close,
    async run(input) {
      pool ??= onePool(filename);
      try {
        return JSON.parse(await pool.run(input));
      } catch (error) {
        await close();
        return { error: error instanceof Error ? error.message : String(error), badInput: false };
      }
    },
  };
}
