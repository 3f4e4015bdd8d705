import { createHash } from 'node:crypto';
import { wavenumber, Z0 } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import type { Ground } from '../../core/grounds/ground.ts';
import { type ComplexMatrix, complexMatrix } from '../../core/kernels/matrix.ts';
import { formatFrequency, rounded } from '../../core/units.ts';
import { openStore, readEntry, writeEntry } from '../../formats/store.ts';
import { threadCount } from '../../formats/threads.ts';
import type { SurfaceModel } from '../bodies/surface.ts';
import { type Basis, basisOf, TILE } from './basis.ts';
import { type Factor, withFactor } from './factors.ts';
import { groundTable } from './ground-table.ts';
import { checkUnknowns } from './limits.ts';
import { runOnThreads } from './threads.ts';
import { COUNTERS, DONE, factorWork, type Job, type Sides, work } from './tiles.ts';
import { entry, momentKernels, TILE_FLOATS } from './workbench.ts';

export interface SurfaceOptions {
  /** Where results are kept, or false for nowhere. Default: the variable ROADFIELD_CACHE, or ~/.cache/roadfield. */
  readonly cacheDir?: string | false;
  readonly onProgress?: (message: string) => void;
  readonly signal?: AbortSignal;
  /** Default: the variable ROADFIELD_THREADS, or one for each core. */
  readonly threads?: number;
}

/** Part of every key: change it when the solver's numbers change. */
const CACHE_LAYOUT = 'surface 1';
const PROGRESS_EVERY_MS = 5000;
/** Up to this many products of tiles, about 30 ms, a job is not worth a thread. */
const BRIEF_WORK = 30;
/** With edges shorter than this, in radians, single precision loses the currents that carry no charge. */
const SHORTEST_EDGE = 0.01;
/** The matrix is held divided by j times this. */
const OHMS = Z0 / (4 * Math.PI);

const sharedFloats = (count: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * count));

function usualEdge(corners: Float64Array): number {
  const lengths = new Float64Array(corners.length / 9).map((_, triangle) =>
    Math.hypot(...[0, 1, 2].map((axis) => corners[9 * triangle + axis] - corners[9 * triangle + 3 + axis])),
  );
  return lengths.sort()[lengths.length >> 1];
}

/** A meshed model at one frequency. It is factored once for each ground, when a result is not in the cache. */
export class SurfaceSystem {
  readonly basis: Basis;
  readonly #model: SurfaceModel;
  readonly #frequencyHz: number;
  readonly #options: SurfaceOptions;
  readonly #tiles: number;

  /** Refuses a model that cannot be solved. */
  constructor(model: SurfaceModel, frequencyHz: number, options: SurfaceOptions = {}) {
    this.basis = basisOf(model);
    checkUnknowns(model.name, this.basis.count, frequencyHz);
    const edge = usualEdge(this.basis.corners);
    const shortfall = SHORTEST_EDGE / (wavenumber(frequencyHz) * edge);
    if (!(shortfall <= 1)) {
      throw new InputError(
        `${model.name}: its edges of about ${rounded(edge, 2)} m are too short for the solver at ${formatFrequency(frequencyHz)}; they must be at least ${rounded(edge * shortfall, 2)} m`,
      );
    }
    [this.#model, this.#frequencyHz, this.#options] = [model, frequencyHz, options];
    this.#tiles = Math.ceil(this.basis.count / TILE);
  }

  /** The current of each function (a row) for each column of voltages, in free space or over a ground at z = −`liftM`. */
  async solve(voltages: ComplexMatrix, ground?: Ground, liftM = 0): Promise<ComplexMatrix> {
    const { halves, ports } = this.basis;
    const corners = this.basis.corners.map(
      (part, i) => wavenumber(this.#frequencyHz) * (i % 3 === 2 ? part + liftM : part),
    );
    const loads = this.#model.ports.map(({ impedance }) => impedance);
    const settings = [CACHE_LAYOUT, this.#frequencyHz, ground?.layers, ground?.base, ports, loads, corners.length];
    const hash = createHash('sha256').update(JSON.stringify(settings)).update(corners).update(halves);
    const matrixKey = hash.copy().digest('hex');
    const key = hash.update(voltages.re).update(voltages.im).digest('hex');
    const store = openStore(this.#options.cacheDir);
    const size = voltages.re.length;
    const kept = store && readEntry(store, 'solver', key);
    let currents: Float32Array | undefined =
      kept?.length === 8 * size ? new Float32Array(kept.buffer, 0, 2 * size) : undefined;
    if (!currents) {
      const make = (spare: Factor): Promise<Factor> => this.#factor(corners, spare, ground);
      currents = await withFactor(matrixKey, this.basis.count, make, (factor) => this.#substitute(factor, voltages));
      if (!currents.every(Number.isFinite)) {
        throw new InputError(`${this.#model.name} has no finite solution: look for triangles that lie in each other`);
      }
      if (store) writeEntry(store, 'solver', key, [currents]);
    }
    const result = complexMatrix(voltages.rows, voltages.cols);
    result.re.set(currents.subarray(0, size));
    result.im.set(currents.subarray(size));
    return result;
  }

  get #threads(): number {
    return threadCount(this.#options.threads);
  }

  #shared(factor: Factor): Pick<Job, 'module' | 'factor' | 'counters'> {
    const counters = new Int32Array(new SharedArrayBuffer(4 * (COUNTERS + this.#tiles)));
    return { module: momentKernels(), factor, counters };
  }

  async #run(job: Job, products: number, tasks: number): Promise<void> {
    const { signal } = this.#options;
    signal?.throwIfAborted();
    if (products <= BRIEF_WORK) work(job);
    else await runOnThreads(job, Math.min(tasks, this.#threads), signal);
  }

  async #factor(corners: Float64Array, spare: Factor, ground?: Ground): Promise<Factor> {
    const { name, ports } = this.#model;
    const { halves, count } = this.basis;
    if (ground && corners.some((part, i) => i % 3 === 2 && part < 0)) {
      throw new InputError(`${name} reaches under the ground: a model stands with its wheels at z = 0`);
    }
    const label = `solving ${name} ${ground ? `over ${ground.name}` : 'in free space'}, ${count} unknowns`;
    this.#options.onProgress?.(label);
    const loads = ports.map(({ impedance: { re, im } }, i) => ({
      index: this.basis.ports[i],
      re: im / OHMS,
      im: -re / OHMS,
    }));
    const equations = { corners, halves, loads, table: ground && groundTable(ground, this.#frequencyHz, corners) };
    const factor = Array.from({ length: this.#tiles }, (_, row) => spare[row] ?? sharedFloats((row + 1) * TILE_FLOATS));
    const job = { ...this.#shared(factor), equations };
    const total = factorWork(this.#tiles);
    const tell = (): void =>
      this.#options.onProgress?.(`${label}: ${Math.floor((100 * Atomics.load(job.counters, DONE)) / total)} %`);
    const timer = setInterval(tell, PROGRESS_EVERY_MS);
    await this.#run(job, total, this.#tiles).finally(() => clearInterval(timer));
    return factor;
  }

  /** The real parts, then the imaginary. */
  async #substitute(factor: Factor, { rows, cols, re, im }: ComplexMatrix): Promise<Float32Array> {
    const shares = this.#threads * Math.ceil(cols / TILE / this.#threads);
    const panels = Math.max(Math.ceil(cols / shares / 8), Math.min(4, Math.ceil(cols / 8)));
    const plane = 8 * panels * TILE;
    const sides = Array.from(
      { length: Math.ceil(cols / 8 / panels) },
      (): Sides => ({ panels, values: sharedFloats(2 * plane * this.#tiles) }),
    );
    const each = (visit: (values: Float32Array, at: number, index: number) => void): void => {
      for (let row = 0, index = 0; row < rows; row++) {
        for (let column = 0; column < cols; column++, index++) {
          const at = 2 * plane * Math.floor(row / TILE) + entry(column % (8 * panels), row % TILE);
          visit(sides[Math.floor(column / 8 / panels)].values, at, index);
        }
      }
    };
    each((values, at, index) => {
      values[at] = im[index] / OHMS;
      values[at + plane] = -re[index] / OHMS;
    });
    await this.#run({ ...this.#shared(factor), sides }, this.#tiles ** 2 * (0.1 + cols / TILE), sides.length);
    const currents = new Float32Array(2 * re.length);
    each((values, at, index) => {
      currents[index] = values[at];
      currents[index + re.length] = values[at + plane];
    });
    return currents;
  }
}
