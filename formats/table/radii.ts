import { Samples } from '../canonical/samples.ts';

/** Samples at one radius, or with the mean of their own. */
export interface Sphere {
  readonly radiusM: number;
  readonly samples: Samples;
}

/** Positions that are printed with six digits give radii that differ by this much. */
const SAME_RADIUS = 3e-6;

function directionCount({ pages, phis }: Samples): number {
  const seen = new Set<number>();
  for (const { keys, count } of pages) {
    for (let at = 0; at < 3 * count; at += 3) seen.add(keys[at] * phis.degrees.length + keys[at + 1]);
  }
  return seen.size;
}

/**
 * Samples whose last extra is their radius. Where the same directions come again at other radii, they are several
 * spheres; otherwise they are one scan, in which each sample has its own.
 */
export function spheresOf(samples: Samples): Sphere[] {
  const { lines, width, count } = samples;
  const radii = new Set<number>();
  let [least, most, sum] = [Infinity, 0, 0];
  for (const { numbers, at, line } of samples.rows()) {
    const radiusM = numbers[at + width - 1];
    if (!(radiusM > 0)) throw lines.refusal('the radius must be above zero', line);
    radii.add(radiusM);
    [least, most, sum] = [Math.min(least, radiusM), Math.max(most, radiusM), sum + radiusM];
  }
  const meanM = radii.size === 1 ? least : Number((sum / count).toPrecision(7));
  const isOne = most - least <= SAME_RADIUS * most;
  const directions = isOne ? count : directionCount(samples);
  if (!isOne && (count < 1.5 * directions || count < (radii.size * directions) / 4))
    return [{ radiusM: meanM, samples }];
  samples.release();
  const spheres = new Map<number, Samples>();
  for (const { thetaDeg, phiDeg, numbers, at, line } of samples.rows()) {
    const radiusM = isOne ? meanM : numbers[at + width - 1];
    if (!spheres.has(radiusM)) spheres.set(radiusM, new Samples(lines, samples.rule, samples.extras.slice(0, -1)));
    spheres.get(radiusM)?.add(thetaDeg, phiDeg, numbers, at, line);
  }
  return [...spheres].sort(([a], [b]) => a - b).map(([radiusM, samples]) => ({ radiusM, samples }));
}
