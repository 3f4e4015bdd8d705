// From a grid that oversamples a field to the samples' own directions, by local polynomials.
import { type Grid, sampleCount } from '../../fields/grid.ts';
import type { ScatteredNearField } from '../../fields/scattered.ts';
import type { Layout } from './layout.ts';
import type { Operator } from './operator.ts';

/** Maps a field's values on its grid to those of the samples. */
export interface Interpolation extends Operator<Float64Array, Float64Array> {
  readonly grid: Grid;
}

/** Along one axis: the first of the `width` nodes that each sample draws on, and their weights. */
interface Stencils {
  readonly axisDeg: readonly number[];
  readonly width: number;
  readonly first: Int32Array;
  readonly weights: Float64Array;
}

/** Nodes to each half period of the highest order. With six nodes a stencil, a vehicle's field is good to −90 dB. */
const OVERSAMPLING = 4;

/** The weights of Lagrange's polynomial through nodes 0 to `width` − 1, at `place`. */
function putWeights(weights: Float64Array, at: number, width: number, place: number): void {
  let rising = 1;
  for (let i = 0; i < width; i++) {
    weights[at + i] = rising;
    rising *= (place - i) / (i + 1);
  }
  let falling = 1;
  for (let i = width - 1; i >= 0; i--) {
    weights[at + i] *= falling;
    falling *= (i - place) / (width - i);
  }
}

function stencilsOn(anglesDeg: Float64Array, steps: number, width: number, axis: 'theta' | 'phi'): Stencils {
  const first = new Int32Array(anglesDeg.length);
  const weights = new Float64Array(width * anglesDeg.length);
  let end = 0;
  for (let sample = 0; sample < anglesDeg.length; sample++) {
    const place = (anglesDeg[sample] * steps) / 360;
    const centred = Math.floor(place) + 1 - width / 2;
    const from = axis === 'phi' ? centred : Math.max(0, Math.min(steps / 2 + 1 - width, centred));
    putWeights(weights, width * sample, width, place - from);
    first[sample] = (from + steps) % steps;
    end = Math.max(end, from + width);
  }
  const axisDeg = Array.from({ length: axis === 'phi' ? steps : end }, (_, i) => (360 * i) / steps);
  return { axisDeg, width, first, weights };
}

const exactly = (axisDeg: readonly number[], first: Int32Array): Stencils => ({
  axisDeg,
  width: 1,
  first,
  weights: new Float64Array(first.length).fill(1),
});

function gather(rows: Stencils, columns: Stencils, values: Float64Array): Float64Array {
  const count = columns.axisDeg.length;
  const { width, weights } = columns;
  const read = new Float64Array(4 * rows.first.length);
  for (let sample = 0; sample < rows.first.length; sample++) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let i = 0; i < rows.width; i++) {
      const line = 4 * count * (rows.first[sample] + i);
      const rowWeight = rows.weights[sample * rows.width + i];
      for (let j = sample * width, end = j + width, column = columns.first[sample]; j < end; j++) {
        const weight = rowWeight * weights[j];
        const at = line + 4 * column;
        a += weight * values[at];
        b += weight * values[at + 1];
        c += weight * values[at + 2];
        d += weight * values[at + 3];
        if (++column === count) column = 0;
      }
    }
    read[4 * sample] = a;
    read[4 * sample + 1] = b;
    read[4 * sample + 2] = c;
    read[4 * sample + 3] = d;
  }
  return read;
}

function scatter(rows: Stencils, columns: Stencils, read: Float64Array, values: Float64Array): Float64Array {
  const count = columns.axisDeg.length;
  const { width, weights } = columns;
  for (let sample = 0; sample < rows.first.length; sample++) {
    const a = read[4 * sample];
    const b = read[4 * sample + 1];
    const c = read[4 * sample + 2];
    const d = read[4 * sample + 3];
    for (let i = 0; i < rows.width; i++) {
      const line = 4 * count * (rows.first[sample] + i);
      const rowWeight = rows.weights[sample * rows.width + i];
      for (let j = sample * width, end = j + width, column = columns.first[sample]; j < end; j++) {
        const weight = rowWeight * weights[j];
        const at = line + 4 * column;
        values[at] += weight * a;
        values[at + 1] += weight * b;
        values[at + 2] += weight * c;
        values[at + 3] += weight * d;
        if (++column === count) column = 0;
      }
    }
  }
  return values;
}

/** For waves up to `order`, with an even `width` of nodes along each axis on which the samples are off the layout's. */
export function interpolationOf(near: ScatteredNearField, layout: Layout, order: number, width: number): Interpolation {
  const { grid: nominal, nodes, onRows, onColumns } = layout;
  const count = nominal.phiDeg.length;
  const steps = 24 * Math.ceil((2 * OVERSAMPLING * Math.max(order, 12)) / 24);
  const rows = onRows
    ? exactly(
        nominal.thetaDeg,
        nodes.map((node) => node / count),
      )
    : stencilsOn(near.thetaDeg, steps, width, 'theta');
  const columns = onColumns
    ? exactly(
        nominal.phiDeg,
        nodes.map((node) => node % count),
      )
    : stencilsOn(near.phiDeg, steps, width, 'phi');
  const grid = { thetaDeg: rows.axisDeg, phiDeg: columns.axisDeg };
  return {
    grid,
    apply: (values) => gather(rows, columns, values),
    adjoint: (read) => scatter(rows, columns, read, new Float64Array(4 * sampleCount(grid))),
  };
}
