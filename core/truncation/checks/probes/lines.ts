// The fit, seen from the probes. In each order m the data y have the covariance σ²·P⁻¹, with P = I − F·(s + λ)⁻¹·Fᴴ for
// modes of fields F and strengths s. P·y is the residual, and yᴴ·P·y is what the right correction of the data shrinks.
import { type ComplexMatrix, complexMatrix } from '../../../kernels/matrix.ts';
import { gram } from '../../../kernels/multiply.ts';
import type { Fit } from '../../currents/fit.ts';
import { modeFields } from './mode-fields.ts';

/** The modes of one order m. They serve −m too, once its Eθ is negated. */
export interface Order {
  readonly m: number;
  readonly parts: readonly { readonly fields: ComplexMatrix; readonly weights: Float64Array }[];
}

export function ordersOf({ plan, projections, ridge }: Fit): Order[] {
  const blocks = projections.map(({ block }) => block);
  const fields = modeFields(plan, blocks, ridge);
  return [...new Set(blocks.map(({ ms }) => ms[0]))].map((m) => ({
    m,
    parts: blocks.flatMap(({ ms, strengths }, i) =>
      ms[0] === m ? { fields: fields[i], weights: strengths.map((s) => 1 / (s + ridge)) } : [],
    ),
  }));
}

export const signsOf = (m: number): number[] => (m === 0 ? [1] : [1, -1]);

/** Negates Eθ, in place. */
export function mirrored(line: Float64Array): Float64Array {
  for (let at = 0; at < line.length; at += 4) [line[at], line[at + 1]] = [-line[at], -line[at + 1]];
  return line;
}

/** A copy of the line of one m, of either sign, from a spectrum of `rows` rows. */
export function lineOf(spectrum: Float64Array, rows: number, m: number): Float64Array {
  const middle = (spectrum.length / (4 * rows) - 1) / 2;
  return spectrum.slice(4 * rows * (middle + m), 4 * rows * (middle + m + 1));
}

/** P of one order. A channel is a port of a row, 2·row + port. */
export function precisionOf({ parts }: Order): ComplexMatrix {
  const size = parts[0].fields.rows;
  const precision = complexMatrix(size, size);
  for (let channel = 0; channel < size; channel++) precision.re[channel * (size + 1)] = 1;
  for (const { fields, weights } of parts) {
    const { cols } = fields;
    const roots = weights.map(Math.sqrt);
    const scaled = complexMatrix(size, cols);
    for (let at = 0; at < scaled.re.length; ) {
      for (let mode = 0; mode < cols; mode++, at++) {
        scaled.re[at] = fields.re[at] * roots[mode];
        scaled.im[at] = fields.im[at] * roots[mode];
      }
    }
    const { re, im } = gram(scaled, 'rows') as ComplexMatrix;
    for (let at = 0; at < re.length; at++) {
      precision.re[at] -= re[at];
      precision.im[at] -= im[at];
    }
  }
  return precision;
}

/** P·v, for a v that is zero but in the rows from `first` to `last`. */
export function weighted(
  { rows, re, im }: ComplexMatrix,
  v: Float64Array,
  first = 0,
  last = rows / 2 - 1,
): Float64Array {
  const product = new Float64Array(2 * rows);
  for (let from = 2 * first; from < 2 * last + 2; from++) {
    const [x, y] = [v[2 * from], v[2 * from + 1]];
    if (x === 0 && y === 0) continue;
    for (let to = 0, at = from * rows; to < 2 * rows; to += 2, at++) {
      product[to] += re[at] * x + im[at] * y;
      product[to + 1] += re[at] * y - im[at] * x;
    }
  }
  return product;
}

/** Under this, an entry on P's diagonal is rounding: the other rows say nothing of that channel. */
export const LEAST_PRECISION = 1e-3;

/**
 * How far the best gain for some channels stands out of noise of this variance, as a log likelihood. Their own noise
 * gives `pull`, the length of vᴴ·P·y, up to one variance for each of their `count` numbers, so that is taken off.
 */
export function significance(pull: number, power: number, count: number, variance: number): number {
  return power > 0 ? Math.max(0, pull - count * variance) ** 2 / (power * variance) : 0;
}
