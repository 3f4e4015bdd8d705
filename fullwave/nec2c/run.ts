import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, join, resolve } from 'node:path';
import { InputError, within } from '../../core/errors.ts';
import { parseQuantity } from '../../core/units.ts';
import { runChild } from '../../formats/child.ts';
import { guard } from '../../formats/cleanup.ts';
import { isProgram } from '../../formats/program.ts';

export interface SolverOptions {
  /**
   * The path or name of a nec2c that is to solve wires in free space and over metal. Default: the variable
   * ROADFIELD_NEC2C, or else roadfield's own solver.
   */
  readonly program?: string;
  /** For each solution of wires, in seconds. Default: the variable ROADFIELD_NEC2C_TIME_LIMIT, or two hours. */
  readonly timeLimitS?: number;
  /** Where results are kept, or false for nowhere. Default: the variable ROADFIELD_CACHE, or ~/.cache/roadfield. */
  readonly cacheDir?: string | false;
  readonly onProgress?: (message: string) => void;
  /** Stops the work. */
  readonly signal?: AbortSignal;
}

const DEFAULT_TIME_LIMIT_S = 7200;

export const namedProgram = ({ program }: SolverOptions): string | undefined =>
  program || process.env.ROADFIELD_NEC2C || undefined;

/** The absolute path of nec2c. Without one, the error says how to get it. */
export function findSolver(options: SolverOptions = {}): string {
  const name = namedProgram(options) ?? 'nec2c';
  const folders = name === basename(name) ? (process.env.PATH ?? '').split(delimiter).filter(Boolean) : [''];
  const found = folders.flatMap((folder) => [resolve(folder, name), resolve(folder, `${name}.exe`)]).find(isProgram);
  if (found) return found;
  throw new Error(
    `the wire solver nec2c was asked for, and ${folders[0] === '' ? `${name} is not a program` : `there is no ${name} on PATH`}. Install it (on Debian or Ubuntu: sudo apt-get install nec2c), or leave out --nec2c and ROADFIELD_NEC2C: roadfield then solves the wires itself`,
  );
}

export function timeLimitOf({ timeLimitS }: SolverOptions = {}): number {
  const variable = process.env.ROADFIELD_NEC2C_TIME_LIMIT || DEFAULT_TIME_LIMIT_S;
  const limit = timeLimitS ?? within('ROADFIELD_NEC2C_TIME_LIMIT', () => parseQuantity(variable, 'time'));
  if (!(limit > 0)) throw new InputError(`nec2c's time limit must be more than 0 s, not ${limit}`);
  return limit;
}

export const pastTimeLimit = (solver: string, timeLimitS: number): Error =>
  new Error(
    `${solver} was stopped at its time limit of ${timeLimitS} s: use a coarser grid, or raise the limit with ROADFIELD_NEC2C_TIME_LIMIT or --nec2c-time-limit`,
  );

/** Runs in a folder of its own, because nec2c takes only short file names. Neither outlives this process. */
export async function execute(program: string, deck: string, options: SolverOptions): Promise<string> {
  const timeLimitS = timeLimitOf(options);
  const folder = fs.mkdtempSync(join(tmpdir(), 'roadfield-nec2c-'));
  const remove = guard({ path: folder });
  try {
    fs.writeFileSync(join(folder, 'deck.nec'), deck);
    const child = await runChild([program, '-i', 'deck.nec', '-o', 'deck.out'], { timeLimitS, cwd: folder });
    options.signal?.throwIfAborted();
    if (child.late) throw pastTimeLimit('nec2c', timeLimitS);
    const path = join(folder, 'deck.out');
    const output = fs.existsSync(path) ? fs.readFileSync(path, 'latin1') : '';
    if (child.status === 0 && /TOTAL RUN TIME/.test(output.slice(-500))) return output;
    const ending = [...output.slice(-2000).trim().split('\n').slice(-2), child.output.slice(-500)]
      .join(' ')
      .replace(/\s+/g, ' ')
      .trim();
    const how =
      child.status === 0
        ? 'stopped before the end of its deck'
        : `failed (${child.signal ?? `status ${child.status}`})`;
    throw new Error(`nec2c ${how}${ending && `: ${ending}`}`);
  } finally {
    await remove();
  }
}
