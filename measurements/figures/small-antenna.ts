// A reference antenna is small, so a few spherical waves about its own centre make its whole field. With so few
// unknowns, the part of the sphere that was scanned fixes the part that was not, far more closely than a hull can.
import { LIGHT_SPEED } from '../../core/constants.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { powersOf } from '../../core/fields/coarse.ts';
import { type NearField, peakLength } from '../../core/fields/field.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { sampledOn } from '../../core/fields/resample.ts';
import { hermitianEigen } from '../../core/kernels/eigen.ts';
import { complexMatrix, type Matrix } from '../../core/kernels/matrix.ts';
import { multiply } from '../../core/kernels/multiply.ts';
import { peakSample } from '../../core/metrics/directivity.ts';
import { azimuthalSpectrum } from '../../core/waves/azimuth.ts';
import { type SphericalWaves, zeroWaves } from '../../core/waves/expansion.ts';
import { radiationCentre } from '../../core/waves/radiation-centre.ts';
import { farFieldOf } from '../../core/waves/synthesis.ts';
import { type EmulateOptions, emulateNearField } from '../../emulator/near-field.ts';

/** A power in V², and the share by which it may be wrong, at 95 %. */
export interface Level {
  readonly power: number;
  readonly error: number;
}

/** What one fit says of the antenna in free space. */
interface Fit {
  /** The mean of |F|² over the sphere. */
  readonly mean: Level;
  /** The largest |F|² in the directions of the scan. */
  peak(): Level;
  /** The share of the scan's power that the waves do not explain. */
  readonly unfitted: number;
}

type Range = Pick<EmulateOptions, 'floor' | 'wheelsZ' | 'probe'>;

/** Enough for a resonant dipole, a loop or a small cone. */
const MOST_ORDER = 4;
/** More rows or columns than this add nothing to so small a fit. */
const MOST_ANGLES = 40;
/** What is left unfitted is not white: echoes and the probes' mismatch count as about this many independent errors. */
const INDEPENDENT_ERRORS = 30;
const CENTRE_STEPS = 3;
/** A share of the power that is too large to be left unexplained or undetermined. */
const FAR_FROM_SMALL = 0.05;
/** A computed scan is fitted far more closely than any few waves could, or need. */
const LEAST_RESIDUAL_DB = -60;

const kindOf = (unknown: number): 'te' | 'tm' => (unknown % 2 === 0 ? 'te' : 'tm');

/** Every so many angles, and always the last: the lowest row says most of what is hidden. */
function thinned(angles: readonly number[], most = MOST_ANGLES): number[] {
  const stride = Math.ceil(angles.length / most);
  return angles.filter((_, i) => (angles.length - 1 - i) % stride === 0);
}

/** A row for each sample's polarisations, from their real and imaginary parts. */
function columnsOf(fields: readonly Float64Array[]): Matrix {
  const matrix = complexMatrix(fields[0].length / 2, fields.length);
  for (const [column, values] of fields.entries()) {
    for (let row = 0; row < matrix.rows; row++) {
      matrix.re[row * fields.length + column] = values[2 * row];
      matrix.im[row * fields.length + column] = values[2 * row + 1];
    }
  }
  return matrix;
}

/** Each wave alone. Those of a lower order come first. */
function unitWaves(order: number, frequencyHz: number): SphericalWaves[] {
  return Array.from({ length: 2 * order * (order + 2) }, (_, unknown) => {
    const waves = zeroWaves(order, frequencyHz);
    waves[kindOf(unknown)][2 * (unknown >> 1)] = 1;
    return waves;
  });
}

/** What the range reads of each wave. */
function readingsOf(
  { frequencyHz, radiusM, grid }: NearField,
  position: Vector3,
  order: number,
  range: Range,
): Float64Array[] {
  return unitWaves(order, frequencyHz).map(
    (waves) =>
      emulateNearField({
        ...range,
        frequencyHz,
        radiusM,
        grid,
        sources: [{ type: 'spherical-waves', waves, position }],
      }).values,
  );
}

const squares = (values: Float64Array): number => values.reduce((sum, value) => sum + value * value, 0);

/** Least squares in the waves up to one order. */
function leastSquares(
  near: NearField,
  readings: readonly Float64Array[],
  order: number,
): Fit & { readonly waves: SphericalWaves } {
  const basis = columnsOf(readings.slice(0, 2 * order * (order + 2)));
  const { values: strengths, vectors } = hermitianEigen(multiply(basis, basis, { a: 'adjoint' }));
  const seen = multiply(vectors, multiply(basis, columnsOf([near.values]), { a: 'adjoint' }), { a: 'adjoint' });
  const inverse = strengths.map((strength) => 1 / Math.max(strength, 1e-14 * strengths[0]));
  const [re, im] = [seen.re, seen.im ?? new Float64Array(seen.rows)].map((part) =>
    part.map((value, i) => value * inverse[i]),
  );
  const amounts = multiply(vectors, { ...seen, re, im });
  const waves = zeroWaves(order, near.frequencyHz);
  for (const [unknown, value] of amounts.re.entries())
    waves[kindOf(unknown)].set([value, amounts.im?.[unknown] ?? 0], 2 * (unknown >> 1));

  const fitted = multiply(basis, amounts);
  const misfit = squares(
    near.values.map((value, at) => value - ((at % 2 === 0 ? fitted.re : fitted.im)?.[at >> 1] ?? 0)),
  );
  const power = squares(re) + squares(im);
  const unfitted = misfit / squares(near.values);
  // Of a sum of the fit's modes, with weights of these squared sizes.
  const variance = (weight: (mode: number) => number): number =>
    (misfit / INDEPENDENT_ERRORS) * inverse.reduce((sum, each, mode) => sum + each * weight(mode), 0);
  // Twice the deviation of an amplitude is four times that of its square.
  const level = (size: number, spread: number, bias: number): Level => ({
    power: size,
    error: 4 * Math.sqrt(spread) + bias + 2 * unfitted,
  });
  const peak = (): Level => {
    const top = peakSample(farFieldOf(waves, regularGrid(2, near.grid.thetaDeg.at(-1))));
    const there = { thetaDeg: [top.thetaDeg], phiDeg: [top.phiDeg] };
    const modes = multiply(
      columnsOf(unitWaves(order, near.frequencyHz).map((each) => farFieldOf(each, there).values)),
      vectors,
    );
    const size = (at: number): number => modes.re[at] ** 2 + (modes.im?.[at] ?? 0) ** 2;
    return level(top.power, variance((mode) => size(mode) + size(mode + modes.cols)) / top.power, 0);
  };
  const along = variance((mode) => re[mode] ** 2 + im[mode] ** 2) / power ** 2;
  return { waves, unfitted, peak, mean: level(power / (4 * Math.PI), along, variance(() => 1) / power) };
}

/** A source and its image seem to be one, on the floor. This is the place above that at which a dipole fits best. */
export function placeOverMetal(scan: NearField, [x, y]: Vector3, range: Range): Vector3 {
  const near = sampledOn(scan, { thetaDeg: thinned(scan.grid.thetaDeg), phiDeg: thinned(scan.grid.phiDeg, 5) });
  const { wheelsZ = 0 } = range;
  const top = Math.sqrt(Math.max(0, (0.8 * near.radiusM) ** 2 - x * x - y * y));
  const step = Math.min(LIGHT_SPEED / near.frequencyHz / 5, near.radiusM / 40);
  let [best, least] = [wheelsZ, Infinity];
  for (let z = wheelsZ + step / 2; z < top; z += step) {
    const { unfitted } = leastSquares(near, readingsOf(near, [x, y, z], 1, range), 1);
    if (unfitted < least) [best, least] = [z, unfitted];
  }
  return [x, y, best];
}

const sparse = (scan: NearField): NearField =>
  sampledOn(scan, { thetaDeg: thinned(scan.grid.thetaDeg), phiDeg: thinned(scan.grid.phiDeg) });

function centreOf(near: NearField, start: Vector3, range: Range): Vector3 {
  let centre = start;
  for (let step = 0; step < CENTRE_STEPS; step++) {
    const offset = radiationCentre(leastSquares(near, readingsOf(near, centre, 2, range), 2).waves, near.frequencyHz);
    centre = [centre[0] + offset[0], centre[1] + offset[1], centre[2] + offset[2]];
  }
  return centre;
}

/** Cuts above the horizon, where a fitted pattern is at its best. */
const CUTS_DEG = [20, 35, 50, 65, 80];

/**
 * Whether a pattern has more lobes round the axis than a small antenna's can, which is far quicker to tell than to fit
 * one. Wherever that stands, its |F|² has no harmonic in φ past twice its order.
 */
export function isLobed(waves: SphericalWaves): boolean {
  const grid = { thetaDeg: CUTS_DEG, phiDeg: regularGrid(3).phiDeg };
  const powers = powersOf(farFieldOf(waves, grid).values);
  const asValues = new Float64Array(4 * powers.length);
  for (let sample = 0; sample < powers.length; sample++) asValues[4 * sample] = powers[sample];
  const smooth = grid.phiDeg.length * squares(azimuthalSpectrum(asValues, grid, 2 * MOST_ORDER));
  return smooth < (1 - 2 * FAR_FROM_SMALL) * squares(powers);
}

/**
 * The fewest waves about a point near `start` that explain a scan as well as another fit did, which left `residualDb` from
 * its peak. There are none for an antenna on a vehicle, whose body radiates too.
 */
export function smallAntennaOf(
  scan: NearField,
  start: Vector3,
  range: Range,
  residualDb: number,
): { waves: SphericalWaves; centre: Vector3 } | undefined {
  const near = sparse(scan);
  if (leastSquares(near, readingsOf(near, start, 2, range), 2).unfitted > FAR_FROM_SMALL) return undefined;
  const centre = centreOf(near, start, range);
  const readings = readingsOf(near, centre, MOST_ORDER, range);
  const peakOverMean = (peakLength(scan.values) ** 2 * near.values.length) / 4 / squares(near.values);
  const allowed = 1.5 * peakOverMean * 10 ** (Math.max(residualDb, LEAST_RESIDUAL_DB) / 10);
  for (let order = 1; order <= MOST_ORDER; order++) {
    const { waves, unfitted, mean } = leastSquares(near, readings, order);
    if (unfitted <= allowed) return mean.error < FAR_FROM_SMALL ? { waves, centre } : undefined;
  }
  return undefined;
}

/** The mean or the peak of |F|² of a small antenna near `start`, over absorber or metal, by the order that fixes it best. */
export function fitSmallAntenna(scan: NearField, start: Vector3, range: Range, wanted: 'mean' | 'peak'): Level {
  const near = sparse(scan);
  const centre = centreOf(near, start, range);
  const readings = readingsOf(near, centre, MOST_ORDER + 1, range);
  const fits = Array.from({ length: MOST_ORDER + 1 }, (_, i) => leastSquares(near, readings, i + 1));
  const levels = fits.map((each) => (wanted === 'mean' ? each.mean : each.peak()));
  // Where a higher order explains much of what this one leaves, that is no chance error, and all its effect counts.
  const bounded = levels.slice(0, -1).map(({ power, error }, i) => {
    const better = fits.findIndex(({ unfitted }, j) => j > i && unfitted < fits[i].unfitted / 2);
    return { power, error: error + (better < 0 ? 0 : Math.abs(levels[better].power / power - 1)) };
  });
  return bounded.reduce((best, each) => (each.error < best.error ? each : best));
}
