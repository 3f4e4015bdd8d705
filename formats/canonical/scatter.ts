import { peakLength } from '../../core/fields/field.ts';
import type { ScatteredNearField } from '../../core/fields/scattered.ts';
import type { Warn } from '../format.ts';
import { LEAST_SLACK_DEG } from './axis.ts';
import { evidentRule, type Misfit, ruleFor } from './folding.ts';
import type { NegativeTheta, Row, Samples } from './samples.ts';

type Scattered = Pick<ScatteredNearField, 'thetaDeg' | 'phiDeg' | 'radiiM' | 'values'>;

/** Repeats of one measurement differ by noise and drift; two antennas or frequencies differ by more than this. */
const MOST_REPEAT_MISFIT = 0.02;

/** From −180° to 180°. */
const signed = (thetaDeg: number): number => thetaDeg - 360 * Math.round(thetaDeg / 360.001);

/** Whether the directions that are listed more than once have the same field each time, but for noise. */
export function repeatsAgree(samples: Samples): boolean {
  const { width, phis } = samples;
  const firsts = new Map<number, Float64Array>();
  let [difference, power, peak, repeats] = [0, 0, 0, 0];
  for (const { keys, numbers, count } of samples.pages) {
    for (let row = 0; row < count; row++) {
      const key = keys[3 * row] * phis.degrees.length + keys[3 * row + 1];
      const own = numbers.subarray(width * row, width * row + 4);
      peak = Math.max(peak, own[0] ** 2 + own[1] ** 2 + own[2] ** 2 + own[3] ** 2);
      const first = firsts.get(key);
      if (!first) {
        firsts.set(key, own);
        continue;
      }
      repeats++;
      for (let part = 0; part < 4; part++) {
        difference += (own[part] - first[part]) ** 2;
        power += own[part] ** 2 + first[part] ** 2;
      }
    }
  }
  return difference <= MOST_REPEAT_MISFIT * power || difference <= 1e-4 * peak * repeats;
}

/** The two samples nearest to the pole on each side of it, and any on it, for each polar cut. */
function cutsAtPole(samples: Samples): { around: Row[]; on?: Row }[] {
  const cuts = new Map<number, Row[]>();
  for (const row of samples.rows()) {
    if (Math.abs(signed(row.thetaDeg)) > 45) continue;
    const key = Math.round(2 * row.phiDeg);
    if (cuts.has(key)) cuts.get(key)?.push(row);
    else cuts.set(key, [row]);
  }
  return [...cuts.values()].flatMap((rows) => {
    const sorted = [...new Map(rows.map((row) => [Math.round(20 * signed(row.thetaDeg)), row]))].sort(
      ([a], [b]) => a - b,
    );
    const around = [...sorted.filter(([key]) => key < 0).slice(-2), ...sorted.filter(([key]) => key > 0).slice(0, 2)];
    return around.length < 4
      ? []
      : [{ around: around.map(([, row]) => row), on: sorted.find(([key]) => key === 0)?.[1] }];
  });
}

/** The third divided difference across the pole under each rule, and whether the pole goes with the negative side. */
function acrossPole(samples: Samples): { misfit: Misfit; poleIsNegative?: boolean } {
  const misfit = { continuous: 0, folded: 0 };
  let agreement = 0;
  for (const { around, on } of cutsAtPole(samples)) {
    const degs = around.map(({ thetaDeg }) => signed(thetaDeg));
    const weights = degs.map((deg, i) =>
      degs.reduce((weight, other, j) => (i === j ? weight : weight / (deg - other)), 1),
    );
    const norm = Math.hypot(...weights);
    for (let part = 0; part < 4; part++) {
      const [a, b, c, d] = around.map(({ numbers, at }, i) => (weights[i] / norm) * numbers[at + part]);
      misfit.continuous += (a + b + c + d) ** 2;
      misfit.folded += (c + d - a - b) ** 2;
      if (on) agreement += on.numbers[on.at + part] * around[2].numbers[around[2].at + part];
    }
  }
  return { misfit, poleIsNegative: agreement === 0 ? undefined : agreement < 0 };
}

/** Every sample where it was taken, with θ within 0–180° and φ from 0 up to 360°. */
export function scatter(samples: Samples, warn: Warn, negativeTheta?: NegativeTheta): Scattered {
  const { count } = samples;
  const [thetaDeg, phiDeg, values] = [count, count, 4 * count].map((length) => new Float64Array(length));
  const radiusAt = 4 + samples.extras.indexOf('radiusM');
  const radiiM = radiusAt >= 4 ? new Float64Array(count) : undefined;
  const sides = new Int8Array(count);
  let sample = 0;
  for (const row of samples.rows()) {
    const deg = signed(row.thetaDeg);
    sides[sample] = Math.abs(deg) <= LEAST_SLACK_DEG ? 0 : Math.sign(deg);
    const turned = row.phiDeg + (sides[sample] < 0 ? 180 : 0);
    thetaDeg[sample] = Math.min(180, Math.abs(deg));
    phiDeg[sample] = ((turned % 360) + 360) % 360;
    if (radiiM) radiiM[sample] = row.numbers[row.at + radiusAt];
    values.set(row.numbers.subarray(row.at, row.at + 4), 4 * sample++);
  }
  if (sides.includes(-1)) {
    const { misfit, poleIsNegative = samples.rule === 'folded' } = acrossPole(samples);
    const rule = ruleFor(samples.rule, evidentRule(misfit, peakLength(values) ** 2), negativeTheta, warn);
    const negated = rule === 'continuous' ? -1 : poleIsNegative ? 0 : undefined;
    for (let at = 0; at < values.length; at++) if (sides[at >> 2] === negated) values[at] = 0 - values[at];
  }
  return { thetaDeg, phiDeg, values, ...(radiiM && { radiiM }) };
}
