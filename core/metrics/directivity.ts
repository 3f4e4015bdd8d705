import { DEG, Z0 } from '../constants.ts';
import { type Field, samplePower } from '../fields/field.ts';
import { ANGLE_TOLERANCE_DEG, type Grid, uniformStep } from '../fields/grid.ts';
import { powerDb, rounded } from '../units.ts';

/** With wider gaps than these, samples are a few cuts and not a sphere. */
const WIDEST_PHI_GAP_DEG = 60;
const WIDEST_THETA_GAP_DEG = 45;

/** The gap after each φ, round the circle. */
function phiGaps({ phiDeg }: Grid): number[] {
  return phiDeg.map((phi, i) => (i + 1 < phiDeg.length ? phiDeg[i + 1] : phiDeg[0] + 360) - phi);
}

/**
 * What a grid lacks of the sphere from the zenith down to `thetaMaxDeg`, in words; undefined if it covers it.
 * It may stop one step short of a pole.
 */
export function missingCoverage(grid: Grid, thetaMaxDeg: 90 | 180 = 180): string | undefined {
  const { thetaDeg, phiDeg } = grid;
  const over = (gap: number, most: number): boolean => gap > most + ANGLE_TOLERANCE_DEG;
  const steps = thetaDeg.slice(1).map((theta, i) => theta - thetaDeg[i]);
  const [first, last] = [thetaDeg[0], thetaDeg[steps.length]];
  const isHole = (step: number, i: number): boolean =>
    over(step, WIDEST_THETA_GAP_DEG) || over(step, Math.max(10, 3 * (steps[i - 1] ?? 0), 3 * (steps[i + 1] ?? 0)));
  const hole = steps.findIndex(isHole);
  const missing: string[] = [];
  if (steps.length === 0) missing.push(`θ is ${rounded(first, 6)}° only`);
  else if (over(first, steps[0]) || over(thetaMaxDeg - last, thetaMaxDeg === 180 ? steps[steps.length - 1] : 0)) {
    missing.push(`θ runs from ${rounded(first, 6)}° to ${rounded(last, 6)}° only`);
  } else if (hole >= 0) {
    missing.push(`θ has nothing between ${rounded(thetaDeg[hole], 6)}° and ${rounded(thetaDeg[hole + 1], 6)}°`);
  }
  const gaps = phiGaps(grid);
  const [widest, next = 0] = gaps.toSorted((a, b) => b - a).filter((gap, i, all) => i === 0 || over(all[0], gap));
  const usual = gaps.filter((gap) => !over(widest, gap)).length > 2 ? widest : next;
  if (over(widest, WIDEST_PHI_GAP_DEG) || over(widest, 2 * usual)) {
    const from = phiDeg[gaps.indexOf(widest)];
    missing.push(
      phiDeg.length <= 6
        ? `φ is ${phiDeg.map((phi) => `${rounded(phi, 6)}°`).join(', ')} only`
        : `φ has nothing between ${rounded(from, 6)}° and ${rounded(from + widest - (from + widest > 360 ? 360 : 0), 6)}°`,
    );
  }
  return missing.length > 0 ? missing.join(' and ') : undefined;
}

/** Weights of ∫f·sinθ dθ from 0 to `thetaMaxDeg`, one for each row. */
function thetaWeights(thetaDeg: readonly number[], thetaMaxDeg: number): Float64Array {
  const steps = thetaDeg.length - 1;
  const even = uniformStep(thetaDeg) !== undefined && thetaDeg[0] === 0 && thetaDeg[steps] === thetaMaxDeg;
  if (even && thetaMaxDeg === 180 && steps <= 2000) {
    // Clenshaw–Curtis, which is exact for a pattern that the grid resolves.
    return Float64Array.from(thetaDeg, (theta, row) => {
      let sum = 1;
      for (let k = 2; k <= steps; k += 2) sum -= ((k === steps ? 1 : 2) * Math.cos(k * theta * DEG)) / (k * k - 1);
      return ((row % steps === 0 ? 1 : 2) * sum) / steps;
    });
  }
  // Otherwise f is taken as straight between rows, and level beyond the first and the last.
  const angles = thetaDeg.filter((theta) => theta <= thetaMaxDeg + ANGLE_TOLERANCE_DEG).map((theta) => theta * DEG);
  const weights = new Float64Array(thetaDeg.length);
  weights[0] = 1 - Math.cos(angles[0]);
  weights[angles.length - 1] += Math.cos(angles[angles.length - 1]) - Math.cos(thetaMaxDeg * DEG);
  for (let row = 1; row < angles.length; row++) {
    const [from, to] = [angles[row - 1], angles[row]];
    const meanCosine = (Math.sin(to) - Math.sin(from)) / (to - from);
    weights[row - 1] += Math.cos(from) - meanCosine;
    weights[row] += meanCosine - Math.cos(to);
  }
  return weights;
}

/** ∫|F|² dΩ in V², from the zenith down to `thetaMaxDeg`; undefined where `missingCoverage` finds a lack. */
export function patternIntegral({ grid, values }: Field, thetaMaxDeg: 90 | 180 = 180): number | undefined {
  if (missingCoverage(grid, thetaMaxDeg)) return undefined;
  const gaps = phiGaps(grid);
  const widths = gaps.map((gap, i) => ((gap + (gaps.at(i - 1) ?? 0)) / 2) * DEG);
  let integral = 0;
  for (const [row, weight] of thetaWeights(grid.thetaDeg, thetaMaxDeg).entries()) {
    for (let column = 0; column < widths.length; column++) {
      integral += weight * widths[column] * samplePower(values, row * widths.length + column);
    }
  }
  return integral;
}

/** The strongest sample, the first of equals. */
export function peakSample({ grid, values }: Field): { thetaDeg: number; phiDeg: number; power: number } {
  let [peak, power] = [0, 0];
  for (let sample = 0; sample < values.length / 4; sample++) {
    if (samplePower(values, sample) > power * (1 + 1e-12)) [peak, power] = [sample, samplePower(values, sample)];
  }
  const columns = grid.phiDeg.length;
  return { thetaDeg: grid.thetaDeg[Math.floor(peak / columns)], phiDeg: grid.phiDeg[peak % columns], power };
}

export interface PeakDirectivity {
  readonly dbi: number;
  readonly thetaDeg: number;
  readonly phiDeg: number;
  /** ∫|F|² dΩ / (2·Z0). */
  readonly radiatedPowerW: number;
}

/**
 * D = 4π|F|²/∫|F|² dΩ at the strongest sample of a far field; undefined if it is zero or covers too little of the
 * sphere. With `thetaMaxDeg` 90 the integral is over the upper half only, as for a pattern over a ground.
 */
export function peakDirectivity(far: Field, thetaMaxDeg: 90 | 180 = 180): PeakDirectivity | undefined {
  const integral = patternIntegral(far, thetaMaxDeg);
  if (!integral) return undefined;
  const { power, ...direction } = peakSample(far);
  return { dbi: powerDb((4 * Math.PI * power) / integral), ...direction, radiatedPowerW: integral / (2 * Z0) };
}
