// A field on a grid is computed a band of rows at a time, in arrays that stay in the processor's cache.
import type { Complex } from '../core/complex.ts';
import { DEG } from '../core/constants.ts';
import type { Grid } from '../core/fields/grid.ts';
import type { Points, Radiator, Vectors } from './dipole-kernel.ts';

/** A point for each sample of a grid. */
export interface Surface {
  readonly grid: Grid;
  /** Writes the points of one row into `points`, from point `first` on. */
  locate(row: number, points: Points, first: number): void;
}

/** What multiplies the θ and the φ part of one row. */
export type RowWeights = (row: number) => readonly [Complex, Complex];

const BAND_SAMPLES = 4096;

/** The cosine and the sine of each φ, in turn. */
export function azimuthsOf({ phiDeg }: Grid): Float64Array {
  const pairs = new Float64Array(2 * phiDeg.length);
  for (let column = 0; column < phiDeg.length; column++) {
    pairs[2 * column] = Math.cos(phiDeg[column] * DEG);
    pairs[2 * column + 1] = Math.sin(phiDeg[column] * DEG);
  }
  return pairs;
}

/** Writes a point for each azimuth: `rho` from the axis along that azimuth, and `across` to its left. */
export function putRing(
  azimuths: Float64Array,
  rho: number,
  across: number,
  z: number,
  points: Points,
  first: number,
): void {
  const count = points.length / 3;
  for (let at = 0, i = first; at < azimuths.length; at += 2, i++) {
    points[i] = rho * azimuths[at] - across * azimuths[at + 1];
    points[count + i] = rho * azimuths[at + 1] + across * azimuths[at];
    points[2 * count + i] = z;
  }
}

/** A sphere about the origin; with a radius of 1, the directions themselves. */
export function sphereOf(grid: Grid, radiusM: number): Surface {
  const azimuths = azimuthsOf(grid);
  return {
    grid,
    locate(row, points, first) {
      const theta = grid.thetaDeg[row] * DEG;
      putRing(azimuths, radiusM * Math.sin(theta), 0, radiusM * Math.cos(theta), points, first);
    },
  };
}

/** The points of one band after another. Each is overwritten by the next, and none is longer than the first. */
export function* bandsOf({ grid, locate }: Surface): Generator<Points> {
  const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
  const bandRows = Math.min(rows, Math.ceil(BAND_SAMPLES / columns));
  const room = new Float64Array(3 * bandRows * columns);
  for (let first = 0; first < rows; first += bandRows) {
    const count = Math.min(bandRows, rows - first);
    const points = room.subarray(0, 3 * count * columns);
    for (let i = 0; i < count; i++) locate(first + i, points, i * columns);
    yield points;
  }
}

/** `turn` is cosθ and sinθ, then the weights of the θ and of the φ part. */
function addRow(
  azimuths: Float64Array,
  turn: Float64Array,
  vectors: Vectors,
  first: number,
  values: Float64Array,
  thetaTo: number,
): void {
  const count = vectors.length / 6;
  for (let at = 0, i = first; at < azimuths.length; at += 2, i++) {
    const c = azimuths[at];
    const s = azimuths[at + 1];
    const thetaRe = turn[0] * (c * vectors[i] + s * vectors[2 * count + i]) - turn[1] * vectors[4 * count + i];
    const thetaIm = turn[0] * (c * vectors[count + i] + s * vectors[3 * count + i]) - turn[1] * vectors[5 * count + i];
    const phiRe = c * vectors[2 * count + i] - s * vectors[i];
    const phiIm = c * vectors[3 * count + i] - s * vectors[count + i];
    const theta = 2 * at + thetaTo;
    const phi = theta ^ 2;
    values[theta] += turn[2] * thetaRe - turn[3] * thetaIm;
    values[theta + 1] += turn[2] * thetaIm + turn[3] * thetaRe;
    values[phi] += turn[4] * phiRe - turn[5] * phiIm;
    values[phi + 1] += turn[4] * phiIm + turn[5] * phiRe;
  }
}

/**
 * Adds the weighted θ and φ parts of what is radiated onto a surface to a field's values; with `crossed`, those of
 * vector × r̂.
 */
export function addTangential(
  surface: Surface,
  radiators: readonly Radiator[],
  weightsAt: RowWeights,
  values: Float64Array,
  crossed = false,
): void {
  const { thetaDeg, phiDeg } = surface.grid;
  const azimuths = azimuthsOf(surface.grid);
  const width = 4 * phiDeg.length;
  // (V × r̂)θ = Vφ and (V × r̂)φ = −Vθ.
  const [thetaTo, sign] = crossed ? [2, -1] : [0, 1];
  const turn = new Float64Array(6);
  let room: Float64Array | undefined;
  let row = 0;
  for (const points of bandsOf(surface)) {
    room ??= new Float64Array(2 * points.length);
    const vectors = room.subarray(0, 2 * points.length).fill(0);
    for (const radiate of radiators) radiate(points, vectors);
    for (let first = 0; first < points.length / 3; first += phiDeg.length, row++) {
      const [theta, phi] = weightsAt(row);
      const angle = thetaDeg[row] * DEG;
      turn.set([sign * Math.cos(angle), sign * Math.sin(angle), theta.re, theta.im, phi.re, phi.im]);
      addRow(azimuths, turn, vectors, first, values.subarray(row * width, (row + 1) * width), thetaTo);
    }
  }
}

/** The same weight throughout. */
export function evenly(weight: Complex): RowWeights {
  return () => [weight, weight];
}
