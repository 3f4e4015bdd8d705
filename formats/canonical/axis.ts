import { ANGLE_TOLERANCE_DEG } from '../../core/fields/grid.ts';

/** An angle after folding, and how far the rounding in its file may have moved it. */
export interface Reading {
  readonly deg: number;
  readonly slackDeg: number;
}

/** What single precision, or a step of six decimals added up along a cut, leaves in an angle. */
export const LEAST_SLACK_DEG = 2e-4;

/** Whether an angle is a whole number of quarters, which need no rounding through text. */
const isPlain = (deg: number): boolean => Number.isInteger(4 * deg);

/** Half a unit in the last printed place, taking at least two decimals as printed. */
export function slackOf(printedDeg: number): number {
  const has = (decimals: number): boolean => Math.abs(printedDeg - Number(printedDeg.toFixed(decimals))) < 1e-10;
  return isPlain(printedDeg) || has(2) ? 5.1e-3 : has(3) ? 5.1e-4 : LEAST_SLACK_DEG;
}

const tidy = (deg: number): number => (isPlain(deg) ? deg : Number(Number(deg.toFixed(13)).toPrecision(14)));

/** The first of each run of angles that lie within `toleranceDeg` of it. */
function distinct(sorted: Float64Array, toleranceDeg: number): number[] {
  const firsts: number[] = [];
  for (const deg of sorted) if (firsts.length === 0 || deg - firsts[firsts.length - 1] > toleranceDeg) firsts.push(deg);
  return firsts;
}

/** The readings moved onto even steps, if rounding explains every move. */
function snapped(readings: readonly Reading[], centres: readonly number[]): number[] | undefined {
  if (centres.length < 3) return undefined;
  const gaps = centres.slice(1).map((deg, i) => deg - centres[i]);
  const least = gaps.reduce((a, b) => Math.min(a, b));
  const single = gaps.filter((gap) => gap < 1.5 * least);
  if (2 * single.length < gaps.length) return undefined;
  const mean = single.reduce((a, b) => a + b) / single.length;
  const [first, ofCircle] = [centres[0], 360 / Math.round(360 / mean)];
  const onLattice = (start: number, step: number, mostDeg: number): number[] | undefined => {
    const moved = readings.map(({ deg }) => start + Math.round((deg - start) / step) * step);
    const explained = ({ deg, slackDeg }: Reading, i: number): boolean =>
      Math.abs(moved[i] - deg) <= Math.min(slackDeg, step / 20, mostDeg);
    return readings.every(explained) ? moved : undefined;
  };
  const centred = (Math.round((2 * first) / ofCircle) * ofCircle) / 2;
  // Angles that are already even move by six digits' rounding at most, unless they all but close the circle.
  const exact = onLattice(first, mean, 1e-7);
  const closes = Math.abs(mean * centres.length - 360) < mean / 2 || Math.abs(centres[gaps.length] - 180) < mean / 20;
  const mostDeg = exact && !closes ? 2e-6 * centres[gaps.length] : 1;
  return (
    onLattice(centred, ofCircle, mostDeg) ?? onLattice(first, ofCircle, mostDeg) ?? exact ?? onLattice(first, mean, 1)
  );
}

/** The angles that are absent from an axis whose steps are nearly all the same. A wide gap is a sector's, and left alone. */
export function skippedAngles(axisDeg: readonly number[]): number[] {
  const gaps = axisDeg.slice(1).map((deg, i) => deg - axisDeg[i]);
  const step = gaps.reduce((a, b) => Math.min(a, b), 360);
  const spans = gaps.map((gap) => Math.round(gap / step));
  const even = (i: number): boolean => Math.abs(gaps[i] - spans[i] * step) <= ANGLE_TOLERANCE_DEG;
  if (spans.filter((span, i) => span === 1 && even(i)).length < Math.max(8, 0.8 * gaps.length)) return [];
  return spans.flatMap((span, i) =>
    span <= 5 && even(i) ? Array.from({ length: span - 1 }, (_, k) => axisDeg[i] + (k + 1) * step) : [],
  );
}

/** An ascending axis, and where each reading stands on it. `end` is 180 for θ, and 360 for φ, which wraps there. */
export function buildAxis(readings: readonly Reading[], end: 180 | 360): { axisDeg: number[]; places: number[] } {
  const sorted = Float64Array.from(readings, ({ deg }) => deg).sort();
  let angles: number[] | undefined;
  for (const toleranceDeg of [ANGLE_TOLERANCE_DEG, 2 * LEAST_SLACK_DEG, 0.011]) {
    angles ??= snapped(readings, distinct(sorted, toleranceDeg));
  }
  const bounded = (angles ?? readings.map(({ deg }) => deg)).map((deg) =>
    deg < ANGLE_TOLERANCE_DEG ? 0 : deg > end - ANGLE_TOLERANCE_DEG ? end % 360 : deg,
  );
  const axisDeg: number[] = [];
  const places = new Array<number>(readings.length);
  for (const i of [...bounded.keys()].sort((a, b) => bounded[a] - bounded[b])) {
    if (axisDeg.length === 0 || bounded[i] - axisDeg[axisDeg.length - 1] > ANGLE_TOLERANCE_DEG) {
      axisDeg.push(tidy(bounded[i]));
    }
    places[i] = axisDeg.length - 1;
  }
  return { axisDeg, places };
}
