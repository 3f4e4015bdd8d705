// One number a direction, on a fixed coarse grid of the whole sphere: for what varies slowly, as error bars do.
import { DEG } from '../constants.ts';
import { type Grid, regularGrid } from './grid.ts';

const STEP_DEG = 6;
export const COARSE_GRID: Grid = regularGrid(STEP_DEG);
export const COARSE_ROWS: number = COARSE_GRID.thetaDeg.length;
export const COARSE_COLUMNS: number = COARSE_GRID.phiDeg.length;

/** |F|² of each sample of a field's values. */
export function powersOf(values: Float64Array): Float64Array {
  const powers = new Float64Array(values.length / 4);
  for (let at = 0; at < values.length; at++) powers[at >> 2] += values[at] * values[at];
  return powers;
}

/** The mean over φ of each row. */
export function rowMeans(map: Float64Array): Float64Array {
  const means = new Float64Array(map.length / COARSE_COLUMNS);
  for (let at = 0; at < map.length; at++) means[Math.floor(at / COARSE_COLUMNS)] += map[at] / COARSE_COLUMNS;
  return means;
}

/** The mean over the solid angle from one θ to another. */
export function meanOver(map: Float64Array, fromDeg = 0, toDeg = 180): number {
  const cosine = (thetaDeg: number): number => Math.cos(Math.min(toDeg, Math.max(fromDeg, thetaDeg)) * DEG);
  const share = (row: number): number => cosine((row - 0.5) * STEP_DEG) - cosine((row + 0.5) * STEP_DEG);
  return rowMeans(map).reduce((sum, mean, row) => sum + mean * share(row), 0) / (cosine(fromDeg) - cosine(toDeg));
}

function gaussian(deviationDeg: number): { reach: number; weights: Float64Array } {
  const reach = Math.ceil((3 * deviationDeg) / STEP_DEG);
  const weights = new Float64Array(2 * reach + 1).map((_, i) =>
    Math.exp(-((((i - reach) * STEP_DEG) / deviationDeg) ** 2) / 2),
  );
  const sum = weights.reduce((a, b) => a + b);
  return { reach, weights: weights.map((weight) => weight / sum) };
}

/** Gaussian smoothing down each column, of which there may be any number. */
export function smoothedInTheta(map: Float64Array, deviationDeg: number): Float64Array {
  const { reach, weights } = gaussian(deviationDeg);
  const [columns, last] = [map.length / COARSE_ROWS, COARSE_ROWS - 1];
  const smooth = new Float64Array(map.length);
  for (let row = 0; row <= last; row++) {
    for (let i = -reach; i <= reach; i++) {
      const from = (last - Math.abs(last - Math.abs(row + i))) * columns;
      for (let at = 0; at < columns; at++) smooth[row * columns + at] += weights[i + reach] * map[from + at];
    }
  }
  return smooth;
}

/** The weighted sum of a row that starts at `first`, from one of its columns on. */
function aroundRing(map: Float64Array, first: number, column: number, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i] * map[first + ((column + i) % COARSE_COLUMNS)];
  return sum;
}

/** Gaussian smoothing round each row. */
export function smoothedInPhi(map: Float64Array, deviationDeg: number): Float64Array {
  const { reach, weights } = gaussian(deviationDeg);
  const smooth = new Float64Array(map.length);
  for (let first = 0; first < map.length; first += COARSE_COLUMNS) {
    for (let column = 0; column < COARSE_COLUMNS; column++) {
      smooth[first + column] = aroundRing(map, first, column + COARSE_COLUMNS - reach, weights);
    }
  }
  return smooth;
}

function addAlongRing(ring: Float64Array, places: Float64Array, sums: Float64Array): void {
  for (let column = 0; column < sums.length; column++) {
    const left = places[column] | 0;
    sums[column] += ring[left] + (places[column] - left) * (ring[left + 1] - ring[left]);
  }
}

/** Adds the map, interpolated to a grid and times a factor for each of that grid's rows, to `sums`. */
export function addInterpolated(map: Float64Array, grid: Grid, factors: ArrayLike<number>, sums: Float64Array): void {
  const columns = grid.phiDeg.length;
  const places = Float64Array.from(grid.phiDeg, (phi) => (((phi % 360) + 360) % 360) / STEP_DEG);
  const ring = new Float64Array(COARSE_COLUMNS + 2);
  for (const [row, theta] of grid.thetaDeg.entries()) {
    const above = Math.min(map.length / COARSE_COLUMNS - 2, Math.floor(theta / STEP_DEG));
    const down = theta / STEP_DEG - above;
    for (let i = 0; i < ring.length; i++) {
      const at = above * COARSE_COLUMNS + (i % COARSE_COLUMNS);
      ring[i] = factors[row] * (map[at] + down * (map[at + COARSE_COLUMNS] - map[at]));
    }
    addAlongRing(ring, places, sums.subarray(row * columns, (row + 1) * columns));
  }
}
