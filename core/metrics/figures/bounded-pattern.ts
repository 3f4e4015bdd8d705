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

function lengthsOf(values: Float64Array, lengths: Float64Array, polarisation?: Polarisation): void {
  const w = polarisation && PROJECTIONS[polarisation];
  for (let sample = 0, at = 0; sample < lengths.length; sample++, at += 4) {
    const a = values[at];
    const b = values[at + 1];
    const c = values[at + 2];
    const d = values[at + 3];
    const re = w ? w[0] * a + w[1] * b + w[2] * c + w[3] * d : 0;
    const im = w ? w[4] * a + w[5] * b + w[6] * c + w[7] * d : 0;
    lengths[sample] = Math.sqrt(w ? re * re + im * im : a * a + b * b + c * c + d * d);
  }
}

/** Fills in the ends of the bars round some lengths. */
export function widen([value, low, high]: Spread, bounds: Float64Array, factor = 1): void {
  for (let sample = 0; sample < value.length; sample++) {
    const less = value[sample] - factor * bounds[sample];
    // As max(0, less), without its branch.
    low[sample] = (less + Math.abs(less)) / 2;
    high[sample] = value[sample] + factor * bounds[sample];
  }
}

/** The mean of the squares of every `stride`th number, from `first` on. */
export function meanSquare(samples: Float64Array, first = 0, stride = 1): number {
  let sum = 0;
  for (let at = first; at < samples.length; at += stride) sum += samples[at] * samples[at];
  return (stride * sum) / samples.length;
}

/** A quantity along one row: as estimated, at the low end of its error bar, and at the high end. */
export type Spread = readonly [value: Float64Array, low: Float64Array, high: Float64Array];

/** Room for one row. */
export function emptySpread({ phiDeg: { length } }: Grid): Spread {
  return [new Float64Array(length), new Float64Array(length), new Float64Array(length)];
}

/** A figure that rises with the quantity in each direction has its ends where they all have theirs. */
export function overEnds(figure: (end: number) => number): Bounded {
  return { value: figure(0), interval95: [figure(1), figure(2)] };
}

/** Σ weight·term over some rows. */
export function weightedSum(
  rows: readonly number[],
  weights: readonly number[],
  term: (row: number) => number,
): number {
  return rows.reduce((sum, row, i) => sum + weights[i] * term(row), 0);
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
  readonly #spread: Spread;
  /** By polarisation and row. */
  readonly #meanSquares = new Map<Polarisation | undefined, number[][]>();

  constructor(far: FarField, stepDeg: number) {
    this.grid = far.grid;
    this.values = far.values;
    this.bounds = far.total95 ?? far.error95 ?? new Float64Array(sampleCount(far.grid));
    this.whole = [0, far.grid.thetaDeg[far.grid.thetaDeg.length - 1]];
    this.#stepDeg = stepDeg;
    this.#spread = emptySpread(far.grid);
  }

  /** |F|, or the size of one polarisation, along a row. Unless it is given room, that is good until the next call. */
  lengths(row: number, polarisation?: Polarisation, spread: Spread = this.#spread): Spread {
    lengthsOf(this.row(this.values, row), spread[0], polarisation);
    widen(spread, this.row(this.bounds, row));
    return spread;
  }

  /** A band's rows: its two edges and the regular rows between, but not the edges of other bands. */
  rows([from, to]: ThetaWindow = this.whole): number[] {
    const rows = rowsWithin(this.grid, from, to);
    return rows.filter(
      (row, i) => i === 0 || i === rows.length - 1 || isMultiple(this.grid.thetaDeg[row], this.#stepDeg),
    );
  }

  /** The part of `values` or `bounds` that belongs to one row. */
  row(samples: Float64Array, row: number): Float64Array {
    const width = samples.length / this.grid.thetaDeg.length;
    return samples.subarray(row * width, (row + 1) * width);
  }

  /** The solid angle that each of `rows` stands for. They meet half way, and end at the first and the last. */
  solidAngles(rows: readonly number[]): number[] {
    const at = (i: number): number => this.grid.thetaDeg[rows[Math.max(0, Math.min(rows.length - 1, i))]];
    const edge = (i: number): number => Math.cos(((at(i - 1) + at(i)) / 2) * DEG);
    return rows.map((_, i) => 2 * Math.PI * (edge(i) - edge(i + 1)));
  }

  /** The sum over `rows` of each one's weight times the mean of the squared lengths along it. */
  weightedSquares(rows: readonly number[], weights: readonly number[], polarisation?: Polarisation): Bounded {
    const known = this.#meanSquares.get(polarisation) ?? [];
    this.#meanSquares.set(polarisation, known);
    for (const row of rows) known[row] ??= this.lengths(row, polarisation).map((lengths) => meanSquare(lengths));
    return overEnds((end) => weightedSum(rows, weights, (row) => known[row][end]));
  }
}
