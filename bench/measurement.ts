import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** One line of the benchmark table. A value that could not be measured is NaN, and its note says why. */
export interface Measurement {
  readonly name: string;
  readonly value: number;
  readonly unit: string;
  readonly target?: { readonly atMost?: number; readonly atLeast?: number };
  readonly note?: string;
}

/** The built command. */
export const COMMAND: string = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** The built library, as a quoted URL for the script of a child process. */
export const LIBRARY: string = JSON.stringify(new URL('../dist/index.js', import.meta.url));

export function timeMs(job: () => unknown): number {
  const start = performance.now();
  job();
  return performance.now() - start;
}

/** The shortest of several runs, in ms: other work on the machine can only add time. */
export function bestOfMs(runs: number, job: () => unknown): number {
  return Math.min(...Array.from({ length: runs }, () => timeMs(job)));
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Of a file of any size. */
export function fileDigest(path: string): string {
  const [digest, file, chunk] = [createHash('sha256'), openSync(path, 'r'), Buffer.alloc(2 ** 20)];
  for (let got = readSync(file, chunk); got > 0; got = readSync(file, chunk)) digest.update(chunk.subarray(0, got));
  closeSync(file);
  return digest.digest('hex');
}

export const sameFiles = (paths: readonly string[]): boolean => new Set(paths.map(fileDigest)).size === 1;

export interface ProcessCost {
  readonly wallMs: number;
  /** User and system time of all its threads. */
  readonly cpuMs: number;
  /** The largest resident set, in units of 2^20 bytes. */
  readonly peakMb: number;
  readonly stdout: string;
}

/** Loaded into the child, to send its own resource usage down a spare pipe as it ends. */
const REPORTER = `data:text/javascript,${encodeURIComponent(`
  import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));
`)}`;

interface RunSettings {
  readonly cwd?: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly statuses?: readonly number[];
  /** A command that starts Node, such as `taskset -c 0`. */
  readonly under?: readonly string[];
}

/** Runs `node ARGS` to its end. Throws unless it exits with one of `statuses`, by default 0 alone. */
export function runNode(
  args: readonly string[],
  { cwd, env, statuses = [0], under = [] }: RunSettings = {},
): ProcessCost {
  const start = performance.now();
  const [program, ...words] = [...under, process.execPath, '--import', REPORTER, ...args];
  const child = spawnSync(program, words, {
    cwd,
    // What an earlier run stored would make this one look quicker.
    env: { ...process.env, ROADFIELD_CACHE: 'off', ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const wallMs = performance.now() - start;
  if (child.status === null || !statuses.includes(child.status)) {
    throw new Error(
      `node ${args.join(' ')} ended with ${child.status ?? child.signal}: ${child.error ?? child.stderr}`,
    );
  }
  const usage: NodeJS.ResourceUsage = JSON.parse(child.output[3] ?? '');
  const cpuMs = (usage.userCPUTime + usage.systemCPUTime) / 1000;
  return { wallMs, cpuMs, peakMb: usage.maxRSS / 1024, stdout: child.stdout };
}
