import { wavenumber } from '../../constants.ts';
import { InputError, type Warning } from '../../errors.ts';
import { formatFrequency, rounded } from '../../units.ts';
import { orderFor, SIGNIFICANT_DB } from '../orders.ts';
import type { Outline } from '../outline.ts';
import { type Range, type Scan, wavenumberOf } from '../scan.ts';

const USUAL_STEPS_DEG = [
  45, 30, 22.5, 20, 15, 12, 10, 9, 7.5, 6, 5, 4, 3, 2.5, 2, 1.5, 1, 0.75, 0.5, 0.4, 0.25, 0.2, 0.1,
];

/** The coarsest usual step that carries an order. */
function stepFor(order: number): number {
  const coarsest = 180 / (order + 1);
  return USUAL_STEPS_DEG.find((step) => step <= coarsest) ?? Number(rounded(0.9 * coarsest, 1));
}

/** The share of the strongest order m that the last ones hold. Aliased data fill them. */
function edgeShare({ powerByM }: Scan): number {
  return Math.max(...powerByM.subarray(-Math.ceil(powerByM.length / 10))) / Math.max(...powerByM);
}

function steps({ near: { grid } }: Scan): { thetaStep: number; phiStep: number } {
  const { thetaDeg } = grid;
  const gaps = thetaDeg.slice(1).map((theta, i) => theta - thetaDeg[i]);
  // One missing row is no coarse step, so a gap counts only as far as one of its neighbours is as wide.
  const kept = gaps.map((gap, i) => Math.min(gap, Math.max(gaps[i - 1] ?? 0, gaps[i + 1] ?? 0)));
  return { thetaStep: Math.max(...kept), phiStep: 360 / grid.phiDeg.length };
}

/** Without a vehicle box, only the data can show that the step is too coarse. */
export function checkSamplingBlind(scan: Scan): Warning[] {
  const share = edgeShare(scan);
  if (share < 10 ** (-25 / 10) || scan.maxM < 2) return [];
  const { phiStep } = steps(scan);
  const safe = stepFor(Math.ceil(wavenumberOf(scan.range) * scan.range.radiusM));
  const cause = `the field at ${formatFrequency(scan.range.frequencyHz)} fills the highest azimuthal orders that a step of ${rounded(phiStep)}° carries, so it is aliased or very noisy`;
  const advice =
    safe < phiStep
      ? `a step of ${safe}° would do for anything that fits in the range`
      : 'check the frequency, the radius and the noise';
  const message = `${cause}: ${advice}. Give the vehicle box to learn the step that this vehicle needs`;
  if (share > 10 ** (-10 / 10) && safe < phiStep) throw new InputError(message);
  return [{ code: 'undersampled', message }];
}

/** Refuses a step that the vehicle's size and the data both show to be too coarse, and warns of one that may be. */
export function checkSampling(scan: Scan, outline: Outline): Warning[] {
  const { radiusM, frequencyHz } = scan.range;
  const k = wavenumberOf(scan.range);
  const { thetaStep, phiStep } = steps(scan);
  const neededN = orderFor(k, outline.reach, radiusM, SIGNIFICANT_DB);
  const neededM = Math.min(neededN, orderFor(k, outline.radius, radiusM, SIGNIFICANT_DB));
  const carriedN = Math.ceil(180 / thetaStep - 1e-3) - 1;
  if (carriedN >= neededN && scan.maxM >= neededM) return [];
  const [step, carried, needed] = carriedN < neededN ? [thetaStep, carriedN, neededN] : [phiStep, scan.maxM, neededM];
  const cause = `a step of ${rounded(step)}° carries orders up to ${carried}, and a vehicle of this size needs ${needed} at ${formatFrequency(frequencyHz)}`;
  const advice = `a step of ${stepFor(needed)}° would do`;
  if (scan.maxM < k * outline.radius && edgeShare(scan) > 10 ** (-20 / 10)) {
    throw new InputError(`the scan is aliased: ${cause}; ${advice}`);
  }
  return [{ code: 'undersampled', message: `the scan may be aliased: ${cause}; ${advice}` }];
}

/** How thickly scattered samples lie. */
export interface Density {
  /** How many there are, without repeats and the crowd around a pole. */
  readonly directions: number;
  /** That of the zone which they cover. */
  readonly solidAngle: number;
  /** The step of a grid that is as dense at its equator. */
  readonly stepDeg: number;
  /** The widest span of φ without a sample. */
  readonly gapDeg: number;
}

const WIDEST_GAP_DEG = 90;

/**
 * Refuses scattered samples that are fewer than the waves of the vehicle, and warns of those that lie thinner than a
 * grid would have to. An outline that was `found` in the data refuses nothing.
 */
export function checkDensity(
  { directions, solidAngle, stepDeg, gapDeg }: Density,
  { frequencyHz, radiusM }: Pick<Range, 'frequencyHz' | 'radiusM'>,
  outline?: Outline,
  found?: 'found',
): Warning[] {
  if (gapDeg > WIDEST_GAP_DEG) {
    throw new InputError(
      `a transform needs φ all round, and this scan has a gap of ${rounded(gapDeg)}° in φ; up to ${WIDEST_GAP_DEG}° can be filled`,
    );
  }
  if (!outline) return [];
  const needed = orderFor(wavenumber(frequencyHz), outline.reach, radiusM, SIGNIFICANT_DB);
  if (180 / stepDeg > needed) return [];
  const cause = `its samples lie about ${rounded(stepDeg, 2)}° apart, and a vehicle of this size needs orders up to ${needed} at ${formatFrequency(frequencyHz)}; a step of ${stepFor(needed)}° would do`;
  const waves = (needed * (needed + 2) * solidAngle) / (4 * Math.PI);
  if (directions < waves && !found) throw new InputError(`the scan is too sparse: ${cause}`);
  return [{ code: 'undersampled', message: `the scan may be too sparse: ${cause}` }];
}
