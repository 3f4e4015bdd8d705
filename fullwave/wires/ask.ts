import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../core/errors.ts';
import { minus } from '../../core/fields/vectors.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { openStore, readEntry, writeEntry } from '../../formats/store.ts';
import type { Element } from '../coupling/elements.ts';
import { nec2cJob, suitsNec2c } from '../nec2c/job.ts';
import { findSolver, namedProgram, pastTimeLimit, type SolverOptions, timeLimitOf } from '../nec2c/run.ts';
import { centreOf, type WireModel } from './model.ts';
import type { Pause } from './moments/lu.ts';
import { excite } from './moments/ports.ts';
import { currentTerms, farFieldOf, nearFieldOf } from './moments/radiated.ts';
import { AT_CENTRE, type Factored, factorStructure, segmentTerms } from './moments/structure.ts';
import { currentsRequest, lengthOfAnswer, type Problem, type Request } from './requests.ts';

/** Part of every key: change it when the solver's numbers change. */
const CACHE_LAYOUT = 'wires 1';
const PROGRESS_EVERY_MS = 20_000;
const PAUSE_EVERY_MS = 50;

/** A way to solve one problem. */
interface Job {
  readonly solver: 'wires' | 'nec2c';
  /** All that the answers depend on. */
  readonly inputs: readonly (string | Uint8Array | Float64Array)[];
  /** `working` is told the share that is done, where that is known. */
  run(working: (done?: number) => void): Promise<ArrayLike<number>[]>;
}

/** The last matrix that was factored for a model, which further voltages can use. */
interface Kept {
  last?: { readonly ground?: Ground; readonly factored: Factored };
}

function ownJob(problem: Problem, requests: readonly Request[], options: SolverOptions, kept: Kept): Job {
  const { model, frequencyHz, ground } = problem;
  const structure = [model.segments, model.networks, model.extendedKernel, frequencyHz, ground?.layers, ground?.base];
  const asked = requests.flatMap((request): (string | Float64Array)[] =>
    request.kind === 'currents' ? [request.kind, request.voltages.re, request.voltages.im] : [JSON.stringify(request)],
  );
  return {
    solver: 'wires',
    inputs: [JSON.stringify(structure), ...asked],
    async run(working) {
      const [timeLimitS, start] = [timeLimitOf(options), performance.now()];
      let paused = start;
      const pause: Pause = async (done) => {
        if (performance.now() - paused < PAUSE_EVERY_MS) return;
        await setImmediate();
        paused = performance.now();
        options.signal?.throwIfAborted();
        if (paused - start > 1000 * timeLimitS) throw pastTimeLimit('the wire solver', timeLimitS);
        working(done);
      };
      if (!kept.last || !isDeepStrictEqual(kept.last.ground, ground)) {
        kept.last = undefined;
        kept.last = { ground, factored: await factorStructure(problem, pause) };
      }
      const { factored } = kept.last;
      const answers: ArrayLike<number>[] = [];
      for (const request of requests) {
        const amplitudes = await excite(problem, factored, request.kind === 'currents' ? request.voltages : undefined);
        if (request.kind === 'currents') {
          const { re, im } = segmentTerms(factored.basis, amplitudes, AT_CENTRE);
          answers.push(joined([re, im]));
          continue;
        }
        const terms = currentTerms(factored.basis, amplitudes);
        if (request.kind === 'pattern') answers.push(farFieldOf(problem, terms, request.grid));
        else answers.push(await nearFieldOf(problem, terms, request, () => pause(1)));
      }
      if (answers.every((answer) => Array.prototype.every.call(answer, Number.isFinite))) return answers;
      throw new InputError(
        `${model.name} has no solution: look for wires that overlap, and for loads of no finite size`,
      );
    },
  };
}

function joined(parts: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((at, part) => {
    all.set(part, at);
    return at + part.length;
  }, 0);
  return all;
}

/** Runs a job, unless the same one has been run before. */
async function cachedRun(job: Job, { subject, model, ground }: Problem, options: SolverOptions): Promise<Float64Array> {
  const say = (message: string): void =>
    options.onProgress?.(`${job.solver}: ${subject} ${ground ? `over ${ground.name}` : 'in free space'}: ${message}`);
  const key = job.inputs
    .reduce((hash, input) => hash.update(input), createHash('sha256').update(CACHE_LAYOUT))
    .digest('hex');
  const [store, kind] = [openStore(options.cacheDir), job.solver === 'nec2c' ? 'nec2c' : 'solver'] as const;
  const cached = store && readEntry(store, kind, key);
  say(cached ? 'taken from the cache' : `solving ${model.segments.length} segments`);
  if (cached) return new Float64Array(cached.buffer, 0, cached.length / 8);
  const start = performance.now();
  let told = start;
  const elapsed = (): string => `${Math.ceil((performance.now() - start) / 1000)} s`;
  const answers = await job.run((done) => {
    if (performance.now() - told < PROGRESS_EVERY_MS) return;
    told = performance.now();
    say(
      `running for ${elapsed()}${done === undefined || done === 1 ? '' : `, about ${Math.floor(100 * done)} % done`}`,
    );
  });
  say(`done in ${elapsed()}`);
  const numbers = joined(answers);
  if (store && !writeEntry(store, kind, key, [numbers])) say('the result is not cached');
  return numbers;
}

/** Refuses, before any long work, a named nec2c that is not there or a time limit that is none. */
export function checkSolver(options: SolverOptions = {}): void {
  if (namedProgram(options)) findSolver(options);
  timeLimitOf(options);
}

/**
 * Each request's numbers, with the model's own sources unless the request brings voltages. A nec2c that the user has
 * named solves what it can be trusted with.
 */
export async function ask(
  problem: Problem,
  requests: readonly Request[],
  options: SolverOptions = {},
  kept: Kept = {},
): Promise<Float64Array[]> {
  checkSolver(options);
  options.signal?.throwIfAborted();
  const job: Job =
    namedProgram(options) && suitsNec2c(problem, requests)
      ? { solver: 'nec2c', ...nec2cJob(problem, requests, options) }
      : ownJob(problem, requests, options, kept);
  const numbers = await cachedRun(job, problem, options);
  let at = 0;
  return requests.map(lengthOfAnswer).map((length) => {
    at += length;
    return numbers.slice(at - length, at);
  });
}

/** A body of wires, as the coupling correction takes it. */
export interface WireBody {
  readonly wires: readonly Element[];
  /** The current in each wire (a row) for each column of voltages. Calls in a row over one ground share a matrix. */
  solve(voltages: ComplexMatrix, ground: Ground | undefined): Promise<ComplexMatrix>;
}

export function wireBody(model: WireModel, frequencyHz: number, options?: SolverOptions): WireBody {
  const kept: Kept = {};
  return {
    wires: model.segments.map((segment) => ({ centre: centreOf(segment), span: minus(segment.to, segment.from) })),
    async solve(voltages, ground) {
      const { rows, cols } = voltages;
      const problem = { subject: 'the body', model, frequencyHz, ground };
      const [parts] = await ask(problem, [currentsRequest(voltages)], options, kept);
      return { rows, cols, re: parts.slice(0, rows * cols), im: parts.slice(rows * cols) };
    },
  };
}
