// A pattern as plane waves, and the sums that carry them to and from a lattice. Every matrix here has six columns: x, y
// and z of an electric quantity, then of a magnetic one, both in the same unit by a factor of Z0.
import { DEG, wavenumber } from '../constants.ts';
import { InputError } from '../errors.ts';
import { type Box, sphereRadius, type Vector3 } from '../fields/box.ts';
import { peakLength } from '../fields/field.ts';
import { sphericalFrame } from '../fields/vectors.ts';
import { type ComplexMatrix, complexMatrix } from '../kernels/matrix.ts';
import { multiply } from '../kernels/multiply.ts';
import { gaussLegendre } from '../truncation/quadrature.ts';
import { powerDb } from '../units.ts';
import type { SphericalWaves } from '../waves/expansion.ts';
import { synthesize } from '../waves/synthesis.ts';
import { type Lattice, placeOf, pointCount, stepOf } from './lattice.ts';

export const PARTS = 6;

/** Rings of directions that integrate a pattern against the phases of any point of a box. */
export interface Directions {
  readonly k: number;
  /** In each ring. */
  readonly columns: number;
  /** r̂, θ̂ and φ̂ of each. */
  readonly frames: readonly (readonly [Vector3, Vector3, Vector3])[];
  /** The solid angle of each. */
  readonly weights: Float64Array;
  /** The pattern in each, laid out as a field's values. */
  readonly pattern: Float64Array;
}

export function frequencyOf({ frequencyHz }: SphericalWaves): number {
  if (frequencyHz === undefined)
    throw new InputError('the spherical waves have no frequency, and their currents need one');
  return frequencyHz;
}

export function directionsOf(waves: SphericalWaves, box: Box, leastOrder = 0): Directions {
  const k = wavenumber(frequencyOf(waves));
  const reach = k * sphereRadius(box);
  const order = Math.max(leastOrder, waves.order, Math.ceil(reach + 2 * Math.cbrt(reach)) + 2);
  const rings = gaussLegendre(order + 1)
    .map(({ x, weight }) => ({ theta: Math.acos(2 * x - 1), weight: 2 * weight }))
    .sort((a, b) => a.theta - b.theta);
  const columns = 4 * Math.ceil((order + 1) / 2);
  // Half a step round, so that no direction lies in the plane of a side.
  const phiDeg = Array.from({ length: columns }, (_, i) => (360 * (i + 0.5)) / columns);
  return {
    k,
    columns,
    frames: rings.flatMap(({ theta }) => phiDeg.map((phi) => sphericalFrame(theta, phi * DEG))),
    weights: Float64Array.from(rings.flatMap(({ weight }) => phiDeg.map(() => (2 * Math.PI * weight) / columns))),
    pattern: synthesize(waves, { thetaDeg: rings.map(({ theta }) => theta / DEG), phiDeg }),
  };
}

/** F and r̂ × F of a pattern in each direction, times its solid angle and j·k/4π. */
export function planeWaves({ k, frames, weights }: Directions, pattern: Float64Array): ComplexMatrix {
  const waves = complexMatrix(frames.length, PARTS);
  for (const [d, [, theta, phi]] of frames.entries()) {
    const factor = (k * weights[d]) / (4 * Math.PI);
    const [thetaRe, thetaIm, phiRe, phiIm] = pattern.subarray(4 * d, 4 * d + 4);
    for (let axis = 0, at = PARTS * d; axis < 3; axis++, at++) {
      waves.re[at] = -factor * (thetaIm * theta[axis] + phiIm * phi[axis]);
      waves.im[at] = factor * (thetaRe * theta[axis] + phiRe * phi[axis]);
      waves.re[at + 3] = -factor * (thetaIm * phi[axis] - phiIm * theta[axis]);
      waves.im[at + 3] = factor * (thetaRe * phi[axis] - phiRe * theta[axis]);
    }
  }
  return waves;
}

/** exp(+jk·r̂·r) along one axis of the lattice: a row for each of `count` directions from `first`. */
function phases(
  { k, frames }: Directions,
  first: number,
  count: number,
  lattice: Lattice,
  axis: number,
): ComplexMatrix {
  const table = complexMatrix(count, lattice.counts[axis]);
  const [start, step] = [k * placeOf(lattice, [0, 0, 0])[axis], k * stepOf(lattice, axis)];
  for (let row = 0, at = 0; row < count; row++) {
    const cosine = frames[first + row][0][axis];
    const turnRe = Math.cos(step * cosine);
    const turnIm = Math.sin(step * cosine);
    let re = Math.cos(start * cosine);
    let im = Math.sin(start * cosine);
    for (let column = 0; column < table.cols; column++, at++) {
      table.re[at] = re;
      table.im[at] = im;
      re = table.re[at] * turnRe - im * turnIm;
      im = table.re[at] * turnIm + im * turnRe;
    }
  }
  return table;
}

/** Adds row `from` of a, times a number, to row `to` of b, both taken as rows of six. */
function addRow(a: ComplexMatrix, from: number, re: number, im: number, b: ComplexMatrix, to: number): void {
  for (let i = PARTS * from, j = PARTS * to, end = i + PARTS; i < end; i++, j++) {
    b.re[j] += a.re[i] * re - a.im[i] * im;
    b.im[j] += a.re[i] * im + a.im[i] * re;
  }
}

/** The sum of the waves at each point of the lattice, each wave times its `share`. */
export function sumOfWaves(
  directions: Directions,
  waves: ComplexMatrix,
  lattice: Lattice,
  share: (direction: Vector3) => number = () => 1,
): ComplexMatrix {
  const { columns, frames } = directions;
  const [nx, ny, nz] = lattice.counts;
  const field = complexMatrix(pointCount(lattice), PARTS);
  for (let first = 0; first < frames.length; first += columns) {
    const shares = frames.slice(first, first + columns).map(([direction]) => share(direction));
    if (!shares.some(Boolean)) continue;
    const [x, y, z] = [0, 1, 2].map((axis) => phases(directions, first, axis < 2 ? columns : 1, lattice, axis));
    const spread = complexMatrix(columns, ny * PARTS);
    for (let d = 0; d < columns; d++) {
      for (let at = d * ny; shares[d] && at < (d + 1) * ny; at++)
        addRow(waves, first + d, shares[d] * y.re[at], -shares[d] * y.im[at], spread, at);
    }
    const plane = multiply(x, spread, { a: 'adjoint' }) as ComplexMatrix;
    for (let at = 0; at < nx * ny; at++)
      for (let iz = 0; iz < nz; iz++) addRow(plane, at, z.re[iz], -z.im[iz], field, at * nz + iz);
  }
  return field;
}

/** Adds to `pattern` that of a pair of dipoles at each point, whose moments are in V·m. It is the adjoint of the above. */
function addPattern(directions: Directions, moments: ComplexMatrix, lattice: Lattice, pattern: Float64Array): void {
  const { k, columns, frames } = directions;
  const [nx, ny, nz] = lattice.counts;
  for (let first = 0; first < frames.length; first += columns) {
    const [x, y, z] = [0, 1, 2].map((axis) => phases(directions, first, axis < 2 ? columns : 1, lattice, axis));
    const plane = complexMatrix(nx, ny * PARTS);
    for (let at = 0; at < nx * ny; at++)
      for (let iz = 0; iz < nz; iz++) addRow(moments, at * nz + iz, z.re[iz], z.im[iz], plane, at);
    const spread = multiply(x, plane) as ComplexMatrix;
    const sums = complexMatrix(columns, PARTS);
    const factor = k / (4 * Math.PI);
    for (let d = 0; d < columns; d++) {
      for (let at = d * ny; at < (d + 1) * ny; at++) addRow(spread, at, factor * y.im[at], -factor * y.re[at], sums, d);
      const [, theta, phi] = frames[first + d];
      for (let axis = 0, at = PARTS * d, to = 4 * (first + d); axis < 3; axis++, at++) {
        pattern[to] += sums.re[at] * theta[axis] + sums.re[at + 3] * phi[axis];
        pattern[to + 1] += sums.im[at] * theta[axis] + sums.im[at + 3] * phi[axis];
        pattern[to + 2] += sums.re[at] * phi[axis] - sums.re[at + 3] * theta[axis];
        pattern[to + 3] += sums.im[at] * phi[axis] - sums.im[at + 3] * theta[axis];
      }
    }
  }
}

/** The dipoles' pattern against that of the directions: the rms difference over the sphere, from the peak. */
export function misfitDb(
  directions: Directions,
  lattices: readonly Lattice[],
  moments: readonly ComplexMatrix[],
): number {
  const { pattern, weights } = directions;
  const error = pattern.map((value) => -value);
  for (const [i, lattice] of lattices.entries()) addPattern(directions, moments[i], lattice, error);
  const peak = peakLength(pattern) || 1;
  return powerDb(error.reduce((sum, value, at) => sum + weights[at >> 2] * (value / peak) ** 2, 0) / (4 * Math.PI));
}

/** The squared length of one row of six. */
export function powerAt({ re, im }: ComplexMatrix, row: number): number {
  let power = 0;
  for (let at = PARTS * row; at < PARTS * (row + 1); at++) power += re[at] ** 2 + im[at] ** 2;
  return power;
}

/** Z0·J = n × Z0·H and M = −n × E from E and Z0·H on a side, times `factor`. */
export function currentsFrom(
  fields: ComplexMatrix,
  { axis, sign }: { axis: number; sign: number },
  factor = 1,
): ComplexMatrix {
  const currents = complexMatrix(fields.rows, PARTS);
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  for (const part of ['re', 'im'] as const) {
    const [from, to] = [fields[part], currents[part]];
    for (let at = 0; at < from.length; at += PARTS) {
      to[at + u] = -sign * factor * from[at + 3 + v];
      to[at + v] = sign * factor * from[at + 3 + u];
      to[at + 3 + u] = sign * factor * from[at + v];
      to[at + 3 + v] = -sign * factor * from[at + u];
    }
  }
  return currents;
}
