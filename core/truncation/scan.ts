import { abs, type Complex, complex, div, mul, scale, sub } from '../complex.ts';
import { DEG, wavenumber } from '../constants.ts';
import { InputError } from '../errors.ts';
import { type NearField, peakLength } from '../fields/field.ts';
import { isFullCircle } from '../fields/grid.ts';
import { IDEAL_PROBE, type Probe } from '../fields/probe.ts';
import type { Ground } from '../grounds/ground.ts';
import { withArena } from '../kernels/linalg.ts';
import { powerDb, rounded } from '../units.ts';
import { azimuthalSpectrum } from '../waves/azimuth.ts';

/** A reflecting floor at height `z`. */
export interface Floor {
  readonly ground: Ground;
  readonly z: number;
}

/** All that a plan needs to know of a measurement, and nothing of what was measured. */
export interface Range {
  readonly frequencyHz: number;
  readonly radiusM: number;
  readonly thetaDeg: readonly number[];
  readonly probe: Probe;
  readonly floor?: Floor;
  /** Whether its samples are good to six digits or more, as only computed ones are. */
  readonly noiseless: boolean;
  /** Whether white noise will keep the ridge of a fit over about −94 dB, as it does in any real range. */
  readonly noisy?: boolean;
}

/** A measurement, split by azimuthal order. */
export interface Scan {
  readonly range: Range;
  /** The samples, with the probe's leakage taken out. */
  readonly near: NearField;
  /** The highest |m| that the φ step carries. */
  readonly maxM: number;
  /** As `azimuthalSpectrum` lays it out. */
  readonly spectrum: Float64Array;
  /** At index m: the spectrum's power in +m and −m, summed over the rows. */
  readonly powerByM: Float64Array;
  /** The largest length of a sample. */
  readonly peak: number;
}

function checkSamples({ kind, frequencyHz, radiusM, grid, values }: NearField): void {
  if (kind !== 'near-field') throw new InputError('this is a far field already: only a near field is transformed');
  if (!(frequencyHz > 0 && Number.isFinite(frequencyHz))) throw new InputError('the near field has no frequency');
  if (!(radiusM > 0 && Number.isFinite(radiusM))) throw new InputError('the near field has no radius');
  const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
  if (values.length !== 4 * rows * columns) {
    throw new InputError(`the near field has ${values.length} numbers, and its grid needs ${4 * rows * columns}`);
  }
  if (columns < 3 || !isFullCircle(grid)) {
    throw new InputError(
      `a transform needs φ all round in even steps, and this scan has ${columns} values of φ, from ${grid.phiDeg[0]}° to ${grid.phiDeg.at(-1)}°`,
    );
  }
  if (rows < 3) throw new InputError(`a transform needs at least 3 values of θ, and this scan has ${rows}`);
}

/** The largest length of a sample, which must be a number and more than zero. */
function checkedPeak({ grid, values }: NearField): number {
  const peak = peakLength(values);
  if (peak < 1e-60) throw new InputError('the near field is zero everywhere');
  if (peak < 2e60) return peak;
  const at = values.findIndex((value) => !(Math.abs(value) < 1e60));
  const columns = grid.phiDeg.length;
  const [theta, phi] = [grid.thetaDeg[Math.floor(at / 4 / columns)], grid.phiDeg[(at >> 2) % columns]];
  throw new InputError(`the sample at θ = ${theta}°, φ = ${phi}° is ${values[at]}, which is no field strength`);
}

/** Solves the two ports, Sθ + leakage·Sφ and Sφ + leakage·Sθ, for Sθ and Sφ. */
function withoutLeakage(values: Float64Array, leakage: Complex): Float64Array {
  if (abs(leakage) === 0) return values;
  if (!(abs(leakage) < 0.9)) throw new InputError("the probe's ports leak too much into each other to be told apart");
  const own = div(complex(1), sub(complex(1), mul(leakage, leakage)));
  const other = scale(mul(own, leakage), -1);
  const clean = new Float64Array(values.length);
  for (let at = 0; at < values.length; at += 2) {
    const twin = at ^ 2;
    clean[at] = own.re * values[at] - own.im * values[at + 1] + other.re * values[twin] - other.im * values[twin + 1];
    clean[at + 1] =
      own.re * values[at + 1] + own.im * values[at] + other.re * values[twin + 1] + other.im * values[twin];
  }
  return clean;
}

function checkAboveFloor({ grid, radiusM }: NearField, floor: Floor): void {
  const below = grid.thetaDeg.find((theta) => radiusM * Math.cos(theta * DEG) < floor.z - 1e-6 * radiusM);
  if (below === undefined) return;
  throw new InputError(
    `the probes from θ = ${rounded(below, 6)}° on would be under a floor at z = ${rounded(floor.z)} m: check the height of the wheels, and that this was measured over a reflecting floor`,
  );
}

function powersOf(spectrum: Float64Array, maxM: number): Float64Array {
  const width = spectrum.length / (2 * maxM + 1);
  const lineOf = (m: number): Float64Array => spectrum.subarray((maxM + m) * width, (maxM + m + 1) * width);
  return withArena((arena) => {
    const [plus, minus, powers] = [arena.reserve(width), arena.reserve(width), arena.reserve(maxM + 1)];
    for (let m = 0; m <= maxM; m++) {
      arena.doubles.set(lineOf(m), plus / 8);
      arena.doubles.set(lineOf(-m), minus / 8);
      arena.kernels.rowPowers(1, width, plus, m && minus, powers + 8 * m);
    }
    return arena.copyOut(powers, maxM + 1);
  });
}

/** The ridge comes out near the noise's variance over the spectrum's power, times the highest order m of the field. */
function isNoisy(powerByM: Float64Array, rows: number): boolean {
  const sumOf = (powers: Float64Array): number => powers.reduce((sum, power) => sum + power, 0);
  const [last, before] = [sumOf(powerByM.subarray(-8)), sumOf(powerByM.subarray(-16, -8))];
  // A field that is still falling off in the last orders is no noise.
  if (powerByM.length < 32 || before > 1.3 * last) return false;
  const total = sumOf(powerByM);
  const edge = powerByM.findLastIndex((power) => power > 1e-3 * total);
  return (edge * last) / (32 * rows) / total > 4e-10;
}

export function prepareScan(measured: NearField, probe: Probe = IDEAL_PROBE, floor?: Floor): Scan {
  checkSamples(measured);
  if (floor) checkAboveFloor(measured, floor);
  const near = { ...measured, values: withoutLeakage(measured.values, probe.leakage) };
  const { frequencyHz, radiusM, grid } = near;
  const peak = checkedPeak(near);
  const maxM = (grid.phiDeg.length - 1) >> 1;
  const spectrum = azimuthalSpectrum(near.values, grid, maxM);
  const powerByM = powersOf(spectrum, maxM);
  const { thetaDeg } = grid;
  const noiseless = !floor && (powerByM[maxM] * maxM) / thetaDeg.length < 1e-12 * peak ** 2;
  const noisy = isNoisy(powerByM, thetaDeg.length);
  const range = { frequencyHz, radiusM, thetaDeg, probe: { ...probe, leakage: complex(0) }, floor, noiseless, noisy };
  return { range, near, maxM, spectrum, powerByM, peak };
}

/** The scan with another spectrum of the same layout, for a fit. Its samples and its peak stay as they were. */
export function withSpectrum(scan: Scan, spectrum: Float64Array): Scan {
  return { ...scan, spectrum, powerByM: powersOf(spectrum, scan.maxM) };
}

export function wavenumberOf(range: Range): number {
  return wavenumber(range.frequencyHz);
}

/** How many complex numbers of the spectrum belong to +m and −m. */
export function observationsAt(scan: Scan, m: number): number {
  return (m === 0 ? 2 : 4) * scan.range.thetaDeg.length;
}

/** The variance of one number of the spectrum in the top quarter of the orders m, where only white noise should be. */
export function whiteVariance(scan: Scan): number {
  const top = scan.powerByM.slice(Math.ceil(0.75 * scan.maxM)).sort();
  return top[top.length >> 1] / observationsAt(scan, 1);
}

/** A power that is spread over the whole spectrum, as the rms length of a sample in dB from the peak. */
export function powerLevelDb(scan: Scan, power: number): number {
  return powerDb(Math.max(0, power) / scan.range.thetaDeg.length / scan.peak ** 2);
}

/** The level of the white noise that gives each number of the spectrum this variance. */
export function noiseLevelDb(scan: Scan, variance: number): number {
  return powerDb((2 * variance * scan.near.grid.phiDeg.length) / scan.peak ** 2);
}
