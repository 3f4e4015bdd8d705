import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { InputError, within } from '../../core/errors.ts';
import { parseQuantity } from '../../core/units.ts';
import { isProgram } from '../../formats/program.ts';
import { cacheFolder, readCached, writeCached } from '../cache.ts';

export interface SolverOptions {
  /** The path or name of nec2c. Default: the variable ROADFIELD_NEC2C, or `nec2c` on PATH. */
  readonly program?: string;
  /** For each run, in seconds. Default: the variable ROADFIELD_NEC2C_TIME_LIMIT, or two hours. */
  readonly timeLimitS?: number;
  /** Where results are kept, or false for nowhere. Default: the variable ROADFIELD_CACHE, or ~/.cache/roadfield. */
  readonly cacheDir?: string | false;
  readonly onProgress?: (message: string) => void;
}

const DEFAULT_TIME_LIMIT_S = 7200;
/** Part of every key: change it when the numbers that are kept of an output change. */
const CACHE_LAYOUT = '1';
const PROGRESS_EVERY_MS = 20_000;
const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The solver's absolute path. Without one, the error says how to get it. */
export function findSolver({ program }: SolverOptions = {}): string {
  const name = program || process.env.ROADFIELD_NEC2C || 'nec2c';
  const folders = name === basename(name) ? (process.env.PATH ?? '').split(delimiter).filter(Boolean) : [''];
  const found = folders.flatMap((folder) => [resolve(folder, name), resolve(folder, `${name}.exe`)]).find(isProgram);
  if (found) return found;
  throw new Error(
    `the full-wave solver nec2c is needed for a body or a full-wave vehicle, and ${folders[0] === '' ? `${name} is not a program` : `there is no ${name} on PATH`}. Install it (on Debian or Ubuntu: sudo apt-get install nec2c), or give its path in ROADFIELD_NEC2C`,
  );
}

export function timeLimitOf({ timeLimitS }: SolverOptions = {}): number {
  const variable = process.env.ROADFIELD_NEC2C_TIME_LIMIT || DEFAULT_TIME_LIMIT_S;
  const limit = timeLimitS ?? within('ROADFIELD_NEC2C_TIME_LIMIT', () => parseQuantity(variable, 'time'));
  if (!(limit > 0)) throw new InputError(`nec2c's time limit must be more than 0 s, not ${limit}`);
  return limit;
}

const duration = (seconds: number): string =>
  seconds < 100 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;

/** Filling the matrix goes with N², and factoring it with N³; the constants are those of a 2 GHz core. */
const expectedSeconds = (segments: number): number => 3e-6 * segments ** 2 + 1.8e-9 * segments ** 3;

/** Runs in a folder of its own, because nec2c takes only short file names. Neither outlives this process. */
function execute(program: string, deck: string, timeLimitS: number): Promise<string> {
  const folder = fs.mkdtempSync(join(tmpdir(), 'roadfield-nec2c-'));
  return new Promise((done, fail) => {
    fs.writeFileSync(join(folder, 'deck.nec'), deck);
    const child = execFile(program, ['-i', 'deck.nec', '-o', 'deck.out'], { cwd: folder }, (error, _, stderr) => {
      const path = join(folder, 'deck.out');
      const output = fs.existsSync(path) ? fs.readFileSync(path, 'latin1') : '';
      release();
      const ending = [...output.slice(-2000).trim().split('\n').slice(-2), stderr.slice(-500)]
        .join(' ')
        .replace(/\s+/g, ' ')
        .trim();
      const how = error ? `failed (${error.signal ?? `status ${error.code}`})` : 'stopped before the end of its deck';
      if (!error && /TOTAL RUN TIME/.test(output.slice(-500))) done(output);
      else fail(new Error(`nec2c ${how}${ending && `: ${ending}`}`));
    });
    const late = (): void => {
      release();
      fail(
        new Error(
          `nec2c was stopped at its time limit of ${timeLimitS} s: use a coarser grid, or raise the limit with ROADFIELD_NEC2C_TIME_LIMIT or --nec2c-time-limit`,
        ),
      );
    };
    const timer = setTimeout(late, Math.min(1000 * timeLimitS, 2 ** 31 - 1));
    function interrupted(signal: NodeJS.Signals): void {
      release();
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    }
    function release(): void {
      clearTimeout(timer);
      child.kill('SIGKILL');
      for (const stream of child.stdio) stream?.destroy();
      for (const signal of INTERRUPTS) process.off(signal, interrupted);
      process.off('exit', release);
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
    for (const signal of INTERRUPTS) process.on(signal, interrupted);
    process.on('exit', release);
  });
}

/** One run: `read` takes its results from the output, and throws if they are not all there. */
export interface SolverJob {
  /** For progress messages. */
  readonly label: string;
  readonly segments: number;
  readonly deck: string;
  read(output: string): Promise<Float64Array>;
}

/** Runs nec2c, unless the same program has solved the same deck before. */
export async function runSolver(
  { label, segments, deck, read }: SolverJob,
  options: SolverOptions = {},
): Promise<Float64Array> {
  const { onProgress = () => {} } = options;
  const [program, timeLimitS, folder] = [findSolver(options), timeLimitOf(options), cacheFolder(options.cacheDir)];
  const key = createHash('sha256').update(fs.readFileSync(program)).update(CACHE_LAYOUT).update(deck).digest('hex');
  const cached = folder && readCached(folder, key);
  if (cached) {
    onProgress(`nec2c: ${label}: taken from the cache`);
    return cached;
  }
  const expected = duration(expectedSeconds(segments));
  onProgress(`nec2c: ${label}: solving ${segments} segments, which takes about ${expected}`);
  const start = performance.now();
  const elapsed = (): string => duration((performance.now() - start) / 1000);
  const ticker = setInterval(() => onProgress(`nec2c: ${label}: running for ${elapsed()}`), PROGRESS_EVERY_MS);
  const output = await execute(program, deck, timeLimitS).finally(() => clearInterval(ticker));
  const result = await read(output);
  onProgress(`nec2c: ${label}: done in ${elapsed()}`);
  if (folder) {
    await writeCached(folder, key, result).catch((error: Error) =>
      onProgress(`nec2c: the result is not cached: ${error.message}`),
    );
  }
  return result;
}
