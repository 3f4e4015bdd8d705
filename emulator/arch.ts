import { InputError } from '../core/errors.ts';
import { ANGLE_TOLERANCE_DEG, type Grid, indexOfAngle, regularGrid } from '../core/fields/grid.ts';
import { rounded } from '../core/units.ts';

/** Probes on a vertical arch over a turntable. Angles are in degrees. */
export interface Arch {
  /** 1: probes on one side of the zenith, and a whole turn. 2: on both sides, and half a turn. Default 1. */
  readonly sides?: 1 | 2;
  /** The angle between probes. Default: the range's step times `oversampling`. */
  readonly spacing?: number;
  /** The θ of each probe on one side, in place of `spacing`. */
  readonly probes?: readonly number[];
  /** The tilts of the arch at each stop of the turntable, which fill the gaps between probes. Default 1. */
  readonly oversampling?: number;
  /** Default: the range's step. */
  readonly turntableStep?: number;
}

/** Which probe takes each sample of a grid, and when. */
export interface Scan {
  /** By sample: an index into `probeCount` probes. The zenith's is 0; odd ones are on the near side. */
  readonly probe: Int32Array;
  readonly probeCount: number;
  /** By column: the turntable's stop. */
  readonly stop: readonly number[];
  readonly stopCount: number;
  /** By sample: the reading of the whole arch that it belongs to, in order of time. */
  readonly reading: Int32Array;
  readonly readingCount: number;
  /** The probe that stands at θ when the arch is upright, with θ negative on the far side. */
  probeAt(thetaDeg: number): number | undefined;
}

function checkArch({ sides = 1, oversampling = 1, spacing, probes }: Arch): void {
  if (sides !== 1 && sides !== 2) throw new InputError(`arch.sides must be 1 or 2, not ${sides}`);
  if (!(Number.isInteger(oversampling) && oversampling >= 1)) {
    throw new InputError(`arch.oversampling must be a whole number of 1 or more, not ${oversampling}`);
  }
  if (probes && spacing !== undefined) throw new InputError('arch takes spacing or probes, not both');
  if (
    probes &&
    !(probes.length > 1 && probes.every((theta, i) => theta <= 180 && (i ? theta > probes[i - 1] : theta >= 0)))
  ) {
    throw new InputError('arch.probes must be two or more angles θ that rise within 0–180°');
  }
}

/** The directions that an arch samples. Listed probes set their own reach; otherwise it is the range's `thetaMax`. */
export function archGrid(arch: Arch | undefined, range: { readonly step: number; readonly thetaMax: number }): Grid {
  checkArch(arch ?? {});
  const { spacing, probes, sides, oversampling = 1, turntableStep = range.step } = arch ?? {};
  const grid = regularGrid(spacing === undefined ? range.step : spacing / oversampling, range.thetaMax, turntableStep);
  if (sides === 2 && grid.phiDeg.length % 2) {
    throw new InputError(
      `arch.turntableStep must divide 180° when there are two sides, and ${turntableStep}° does not`,
    );
  }
  if (!probes) return grid;
  const tilted = (theta: number, i: number): number[] =>
    Array.from({ length: oversampling }, (_, tilt) =>
      Number((theta + ((probes[i + 1] - theta) * tilt) / oversampling).toPrecision(14)),
    );
  return { ...grid, thetaDeg: [...probes.slice(0, -1).flatMap(tilted), probes[probes.length - 1]] };
}

/** At each stop of the turntable the arch goes through its tilts, and at each tilt every probe is read. */
export function scanOf({ thetaDeg, phiDeg }: Grid, arch: Arch = {}): Scan {
  checkArch(arch);
  const { sides = 1, oversampling = 1 } = arch;
  const columns = phiDeg.length;
  if (columns % sides) throw new InputError(`an arch of two sides takes an even number of φ, not ${columns}`);
  const stopCount = columns / sides;
  const stop = phiDeg.map((_, column) => column % stopCount);
  // Rows counted along the whole arch. Without a probe at the zenith the two sides share no row.
  const farRow = (row: number): number => -row - (thetaDeg[0] > ANGLE_TOLERANCE_DEG ? oversampling : 0);
  const index = (place: number): number => (place > 0 ? 2 * place - 1 : Math.abs(2 * place));
  const probe = new Int32Array(thetaDeg.length * columns);
  const reading = new Int32Array(probe.length);
  for (let row = 0, first = 0; row < thetaDeg.length; row++) {
    for (let side = 0; side < sides; side++, first += stopCount) {
      // A tilt that lowers the near side raises the far side.
      const along = side ? farRow(row) : row;
      const place = Math.floor(along / oversampling);
      const tilt = along - place * oversampling;
      probe.fill(index(place), first, first + stopCount);
      for (let at = 0; at < stopCount; at++) reading[first + at] = at * oversampling + tilt;
    }
  }
  return {
    probe,
    probeCount: 2 * Math.ceil(thetaDeg.length / oversampling) + 3,
    stop,
    stopCount,
    reading,
    readingCount: stopCount * oversampling,
    probeAt(angleDeg) {
      const row = indexOfAngle(thetaDeg, Math.abs(angleDeg));
      if (row < 0 || row % oversampling || (angleDeg < 0 && sides === 1)) return undefined;
      return index((angleDeg < 0 ? farRow(row) : row) / oversampling);
    },
  };
}

/** One line for a report. */
export function describeArch({ sides = 1, spacing, probes, oversampling = 1, turntableStep }: Arch): string {
  const where = probes
    ? `${probes.length} probes from θ = ${rounded(probes[0])}° to ${rounded(probes[probes.length - 1])}°`
    : `probes${spacing === undefined ? '' : ` every ${rounded(spacing)}°`}`;
  return [
    `${where} on ${sides === 2 ? 'both sides' : 'one side'} of the zenith`,
    ...(oversampling > 1 ? [`oversampled ${oversampling} times`] : []),
    ...(turntableStep === undefined ? [] : [`turntable in steps of ${rounded(turntableStep)}°`]),
  ].join(', ');
}
