// Where a range really takes its samples, when they fill no grid.
import { DEG } from '../core/constants.ts';
import { InputError } from '../core/errors.ts';
import { type Grid, indexOfAngle, sampleCount } from '../core/fields/grid.ts';
import { seededRandom } from '../core/random.ts';

/** How a scan departs from its grid. The table logs where each sample was truly taken. Angles are in degrees. */
export interface Sampling {
  /** As many samples along a spiral of even density, in place of the grid; or that number of them. */
  readonly spiral?: boolean | number;
  /** Whether each row has only as many φ as its circumference calls for. */
  readonly thinPoles?: boolean;
  /** The share of the samples that are lost, at random. */
  readonly missing?: number;
  /** The φ of cuts that are lost. */
  readonly missingCuts?: readonly number[];
  /** The share of the samples that are taken twice. */
  readonly repeats?: number;
  /** The standard deviation of the turntable's φ at each stop. */
  readonly phiJitter?: number;
  /** The standard deviation of each sample's θ. */
  readonly thetaJitter?: number;
  /** The standard deviation of each sample's radius, in metres. */
  readonly radiusJitter?: number;
}

/** One sample, and the node of the grid whose probe and stop took it. */
export interface Spot {
  readonly thetaDeg: number;
  readonly phiDeg: number;
  readonly radiusM: number;
  readonly node: number;
}

export const MOST_SPIRAL_SAMPLES = 5e6;
const GOLDEN_ANGLE_DEG = 180 * (3 - Math.sqrt(5));

export const inTurn = (phiDeg: number): number => ((phiDeg % 360) + 360) % 360;

function checkSampling(sampling: Sampling, radiusM: number): void {
  const { spiral, thinPoles, missingCuts, phiJitter } = sampling;
  const limits = { missing: 0.95, repeats: 1, phiJitter: 10, thetaJitter: 10, radiusJitter: radiusM / 10 };
  for (const [key, most] of Object.entries(limits)) {
    const value = sampling[key as keyof typeof limits] ?? 0;
    if (!(value >= 0 && value <= most)) throw new InputError(`sampling.${key} must be from 0 to ${most}, not ${value}`);
  }
  if (typeof spiral === 'number' && !(Number.isInteger(spiral) && spiral >= 1 && spiral <= MOST_SPIRAL_SAMPLES)) {
    throw new InputError(
      `sampling.spiral must be true, or a count of up to ${MOST_SPIRAL_SAMPLES} samples, not ${spiral}`,
    );
  }
  if ((spiral || thinPoles) && (missingCuts?.length || phiJitter || (spiral && thinPoles))) {
    throw new InputError(
      'sampling: a spiral and thinned poles have no cuts, so they go neither with each other nor with missingCuts or phiJitter',
    );
  }
}

function laidOut(grid: Grid, { spiral, thinPoles }: Sampling, radiusM: number): Spot[] {
  const { thetaDeg: rows, phiDeg: columns } = grid;
  const spot = (thetaDeg: number, phiDeg: number, row: number): Spot => {
    const column = Math.round((inTurn(phiDeg - columns[0]) * columns.length) / 360) % columns.length;
    return { thetaDeg, phiDeg, radiusM, node: row * columns.length + column };
  };
  if (spiral) {
    const count = spiral === true ? sampleCount(grid) : spiral;
    const [top, bottom] = [rows[0], rows[rows.length - 1]].map((theta) => Math.cos(theta * DEG));
    let row = 0;
    return Array.from({ length: count }, (_, i) => {
      const theta = Math.acos(top + ((bottom - top) * (i + 0.5)) / count) / DEG;
      while (rows[row] + rows[row + 1] < 2 * theta) row++;
      return spot(theta, inTurn(i * GOLDEN_ANGLE_DEG), row);
    });
  }
  return rows.flatMap((thetaDeg, row) => {
    if (!thinPoles) return columns.map((phiDeg, i) => ({ thetaDeg, phiDeg, radiusM, node: row * columns.length + i }));
    const count = Math.max(4, Math.ceil(columns.length * Math.sin(thetaDeg * DEG) - 1e-9));
    return Array.from({ length: count }, (_, i) => spot(thetaDeg, (360 * i) / count, row));
  });
}

/** `stops` gives the turntable's stop of each column. */
export function spotsOf(
  grid: Grid,
  radiusM: number,
  stops: readonly number[],
  sampling: Sampling,
  seed: number,
): Spot[] {
  checkSampling(sampling, radiusM);
  const { missing = 0, missingCuts = [], repeats = 0, phiJitter = 0, thetaJitter = 0, radiusJitter = 0 } = sampling;
  const lost = missingCuts.map((phi) => {
    const column = indexOfAngle(grid.phiDeg, inTurn(phi));
    if (column < 0) throw new InputError(`sampling.missingCuts: the turntable has no stop at φ = ${phi}°`);
    return column;
  });
  const [losing, repeating, turning, tilting, reaching] = ['missing', 'repeats', 'phi', 'theta', 'radius'].map((key) =>
    seededRandom(seed, `sampling.${key}`),
  );
  const turns = stops.map(() => phiJitter * turning.normal());
  const columns = grid.phiDeg.length;
  return laidOut(grid, sampling, radiusM)
    .filter(({ node }) => losing.uniform() >= missing && !lost.includes(node % columns))
    .flatMap((spot) => (repeating.uniform() < repeats ? [spot, spot] : [spot]))
    .map(({ thetaDeg, phiDeg, node }) => {
      const theta = thetaJitter ? 180 - Math.abs(180 - Math.abs(thetaDeg + thetaJitter * tilting.normal())) : thetaDeg;
      const phi = phiJitter ? inTurn(phiDeg + turns[stops[node % columns]]) : phiDeg;
      return { thetaDeg: theta, phiDeg: phi, radiusM: radiusM + radiusJitter * reaching.normal(), node };
    });
}

/** One line for a report. */
export function describeSampling(sampling: Sampling): string {
  const { spiral, thinPoles, missing, missingCuts, repeats, phiJitter, thetaJitter, radiusJitter } = sampling;
  const percent = (share: number): string => `${Number((100 * share).toPrecision(3))} %`;
  const parts = [
    spiral && (spiral === true ? 'a spiral' : `a spiral of ${spiral} samples`),
    thinPoles && 'fewer φ near the poles',
    missing && `${percent(missing)} missing`,
    missingCuts?.length && `no cut at φ = ${missingCuts.join('°, ')}°`,
    repeats && `${percent(repeats)} repeated`,
    phiJitter && `φ off by ${phiJitter}° rms and logged`,
    thetaJitter && `θ off by ${thetaJitter}° rms and logged`,
    radiusJitter && `radius off by ${radiusJitter} m rms and logged`,
  ];
  return parts.filter(Boolean).join(', ') || 'a full grid';
}
