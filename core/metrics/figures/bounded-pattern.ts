import { DEG } from '../../constants.ts';
import type { FarField } from '../../fields/field.ts';
import { type Grid, regularGrid, rowsWithin, sampleCount } from '../../fields/grid.ts';
import type { ThetaWindow } from '../enl.ts';
import type { Bounded, Polarisation } from './figure.ts';

/** The directions on which figures are taken, whatever the step of the scan or of the written pattern. */
export interface FigureGrid extends Grid {
  /** Rows lie at its multiples, and at the edges of the bands that were asked for. */
  readonly stepDeg: number;
}

/** Rows 1° apart, or closer where waves of this order need it. */
export function figureGrid(order: number, bands: readonly ThetaWindow[] = []): FigureGrid {
  const stepDeg = 1 / Math.ceil((order + 1) / 180);
  const { thetaDeg, phiDeg } = regularGrid(stepDeg, 180, order <= 20 ? 2 : stepDeg);
  const edges = new Set(bands.flat().filter((edge) => !isMultiple(edge, stepDeg)));
  return { stepDeg, thetaDeg: [...thetaDeg, ...edges].sort((a, b) => a - b), phiDeg };
}

const isMultiple = (deg: number, stepDeg: number): boolean =>
  Math.abs(deg / stepDeg - Math.round(deg / stepDeg)) < 1e-6;

/** Each polarisation as weights on Re Fθ, Im Fθ, Re Fφ and Im Fφ: those of its real part, then of its imaginary part. */
const HALF = Math.SQRT1_2;
const PROJECTIONS: Record<Polarisation, readonly number[]> = {
  vertical: [1, 0, 0, 0, 0, 1, 0, 0],
  horizontal: [0, 0, 1, 0, 0, 0, 0, 1],
  rhcp: [HALF, 0, 0, -HALF, 0, HALF, HALF, 0],
  lhcp: [HALF, 0, 0, HALF, 0, HALF, -HALF, 0],
};

function lengthsOf(values: Float64Array, polarisation?: Polarisation): Float64Array {
  const lengths = new Float64Array(values.length / 4);
  const w = polarisation && PROJECTIONS[polarisation];
  for (let sample = 0, at = 0; sample < lengths.length; sample++, at += 4) {
    const a = values[at];
    const b = values[at + 1];
    const c = values[at + 2];
    const d = values[at + 3];
    const power = w
      ? (w[0] * a + w[1] * b + w[2] * c + w[3] * d) ** 2 + (w[4] * a + w[5] * b + w[6] * c + w[7] * d) ** 2
      : a * a + b * b + c * c + d * d;
    lengths[sample] = Math.sqrt(power);
  }
  return lengths;
}

function meanSquares(samples: Float64Array, columns: number): Float64Array {
  const means = new Float64Array(samples.length / columns);
  for (let row = 0, at = 0; row < means.length; row++) {
    let sum = 0;
    for (const end = at + columns; at < end; at++) sum += samples[at] * samples[at];
    means[row] = sum / columns;
  }
  return means;
}

/** A quantity in every direction: as estimated, at the low end of its error bar, and at the high end. */
export type Spread = readonly [value: Float64Array, low: Float64Array, high: Float64Array];

/** A figure that rises with the quantity in each direction has its ends where they all have theirs. */
export function overSpread([value, low, high]: Spread, figure: (values: Float64Array) => number): Bounded {
  return { value: figure(value), interval95: [figure(low), figure(high)] };
}

/** A pattern with its error bars, on a figure grid or on its rows above the ground. */
export class BoundedPattern {
  readonly grid: Grid;
  readonly values: Float64Array;
  /** `total95` where there is one, else `error95`, else zeros. */
  readonly bounds: Float64Array;
  /** Every direction that it has. */
  readonly whole: ThetaWindow;
  readonly #stepDeg: number;
  readonly #lengths = new Map<Polarisation | undefined, Spread>();
  readonly #meanSquares = new WeakMap<Float64Array, Float64Array>();

  constructor(far: FarField, stepDeg: number) {
    this.grid = far.grid;
    this.values = far.values;
    this.bounds = far.total95 ?? far.error95 ?? new Float64Array(sampleCount(far.grid));
    this.whole = [0, far.grid.thetaDeg[far.grid.thetaDeg.length - 1]];
    this.#stepDeg = stepDeg;
  }

  /** |F|, or the size of one polarisation. */
  lengths(polarisation?: Polarisation): Spread {
    const known = this.#lengths.get(polarisation);
    if (known) return known;
    const value = lengthsOf(this.values, polarisation);
    const [low, high] = [new Float64Array(value.length), new Float64Array(value.length)];
    for (let sample = 0; sample < value.length; sample++) {
      low[sample] = Math.max(0, value[sample] - this.bounds[sample]);
      high[sample] = value[sample] + this.bounds[sample];
    }
    this.#lengths.set(polarisation, [value, low, high]);
    return [value, low, high];
  }

  /** A band's rows: its two edges and the regular rows between, but not the edges of other bands. */
  rows([from, to]: ThetaWindow = this.whole): number[] {
    const rows = rowsWithin(this.grid, from, to);
    return rows.filter(
      (row, i) => i === 0 || i === rows.length - 1 || isMultiple(this.grid.thetaDeg[row], this.#stepDeg),
    );
  }

  /** The part of an array of samples that belongs to one row. */
  row(samples: Float64Array, row: number): Float64Array {
    const columns = this.grid.phiDeg.length;
    return samples.subarray(row * columns, (row + 1) * columns);
  }

  /** The solid angle that each of `rows` stands for. They meet half way, and end at the first and the last. */
  solidAngles(rows: readonly number[]): number[] {
    const at = (i: number): number => this.grid.thetaDeg[rows[Math.max(0, Math.min(rows.length - 1, i))]];
    const edge = (i: number): number => Math.cos(((at(i - 1) + at(i)) / 2) * DEG);
    return rows.map((_, i) => 2 * Math.PI * (edge(i) - edge(i + 1)));
  }

  /** The sum over `rows` of each one's weight times the mean of the squares along it. `samples` must not change. */
  weightedSquares(samples: Float64Array, rows: readonly number[], weights: readonly number[]): number {
    const means = this.#meanSquares.get(samples) ?? meanSquares(samples, this.grid.phiDeg.length);
    this.#meanSquares.set(samples, means);
    return rows.reduce((sum, row, i) => sum + weights[i] * means[row], 0);
  }
}
