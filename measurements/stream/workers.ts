// Where the frequencies of a stream are worked on: each on a thread of its own, or here with all cores on its plan.
import { createRequire } from 'node:module';
import { serialize } from 'node:v8';
import type { Piscina as Pool } from 'piscina';
import { wavenumber } from '../../core/constants.ts';
import { memoryBytes, threadCount } from '../../formats/threads.ts';
import type { ScanHead } from '../figures/options.ts';
import type { TransformOptions } from '../transform.ts';
import { type Task, transformFrequency } from './frequency.ts';
import { type Printers, printed } from './output.ts';

export interface Workers extends Printers {
  /** The task's piece, serialised. */
  run(task: Task): Promise<Uint8Array>;
  /** It may be called again. */
  close(): Promise<void>;
}

const HERE: Workers = {
  count: 1,
  run: async (task) => serialize((await transformFrequency(task)).piece),
  print: async (printing) => printed(printing),
  close: async () => {},
};

/** With fewer frequencies for each thread than this, some would idle for much of the time. */
const FREQUENCIES_A_THREAD = 3;

/** What a thread needs for a car that fills two thirds of the range: 0.9 GB at 6 GHz and 4 m. */
function bytesFor({ frequencyHz, radiusM }: ScanHead): number {
  return 3e8 + 5 * (wavenumber(frequencyHz) * radiusM) ** 3;
}

export async function workersFor(scans: readonly ScanHead[], { body }: TransformOptions): Promise<Workers> {
  const heads = [...new Map(scans.map((head) => [head.frequencyHz, head])).values()];
  const affordable = memoryBytes() / 2 / heads.reduce((most, head) => Math.max(most, bytesFor(head)), 0);
  const count = Math.min(threadCount(), Math.floor(affordable), Math.floor(heads.length / FREQUENCIES_A_THREAD));
  // A body's solver takes all cores, and most of the memory, by itself.
  if (body || count < Math.min(2, threadCount()) || count < threadCount() / 3) return HERE;
  const { Piscina } = await import('piscina');
  let pool: Pool | undefined;
  // They start with the first task, so that a command can tune V8 for them once it knows that there are several.
  const started = (): Pool => {
    pool ??= new Piscina({
      filename: createRequire(import.meta.url).resolve('#dist/measurements/stream/thread.js'),
      minThreads: count,
      maxThreads: count,
      execArgv: [],
      recordTiming: false,
      // An idle thread that dies is replaced.
    }).on('error', () => {});
    return pool;
  };
  let closed: Promise<void> | undefined;
  const run = <T>(task: unknown, name?: string): Promise<T> =>
    closed ? Promise.reject(new Error('the run has been stopped')) : started().run(task, { name });
  return {
    count,
    run: (task) => run({ ...task, options: { ...task.options, solver: undefined } }),
    print: (printing) => run(printing, 'print'),
    close: () => (closed ??= pool?.destroy() ?? Promise.resolve()),
  };
}
