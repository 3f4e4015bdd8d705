import { abs, add, complex, sub } from '../../../complex.ts';
import { type NearField, selectRows } from '../../../fields/field.ts';
import { powerDb } from '../../../units.ts';
import type { Fit } from '../../currents/fit.ts';
import type { Outline } from '../../outline.ts';
import { observationsAt, prepareScan, type Scan, wavenumberOf, whiteVariance } from '../../scan.ts';
import { dithered, leastVarianceOf } from '../dither.ts';
import { survey } from '../survey.ts';
import { isSuspect, symptomsOf } from '../symptoms.ts';
import { erraticRows } from './erratic.ts';
import { type Lines, linesOf } from './families.ts';
import { mended, type Place } from './faults.ts';
import { anyProbeSuspect } from './screen.ts';
import { type Finding, findFaults } from './search.ts';
import { silentRows } from './silence.ts';

/** Something that is wrong with the rows at these θ. */
export type AtAngles<T> = T & { readonly thetaDeg: readonly number[] };

export interface ProbeFaults {
  /** The scan with the faults mended, and without the rows that cannot be. */
  readonly scan: Scan;
  readonly mended: readonly AtAngles<Finding>[];
  /** Left out, as next to nothing was received. */
  readonly dead: readonly AtAngles<Place>[];
  /** Left out, as no gain explains them, or as mending would raise their noise too far. */
  readonly erratic: readonly AtAngles<{ readonly finding?: Finding }>[];
}

/** Whether a fault of all rows turns the ports' frame over. Swapping them does so too, and gives the dual field. */
export function isMiswired({ scan, mended }: ProbeFaults): boolean {
  return mended.some(
    ({ kind, amount, thetaDeg }) =>
      thetaDeg.length > 0.8 * scan.range.thetaDeg.length && (kind === 'swap' || amount.re < -1),
  );
}

/** A port that reads under this share of what it should is left out. */
const WEAKEST = 0.25;
const MOST_LEFT_OUT = 6;
const ROUNDS = 4;

/** A gain shows where the field is, so the strongest orders m show it best. They are fewer where each costs more. */
function strongOrders(scan: Scan, outline: Outline): number[] {
  const size = wavenumberOf(scan.range) * outline.radius;
  const count = size > 100 ? 4 : size > 50 || scan.range.thetaDeg.length > 150 ? 8 : 14;
  const least = 2 * whiteVariance(scan) * observationsAt(scan, 1);
  const strongest = [...scan.powerByM.keys()]
    .filter((m) => m > 1 && m < size + 3 && scan.powerByM[m] > least)
    .sort((a, b) => scan.powerByM[b] - scan.powerByM[a]);
  return [0, 1, ...strongest.slice(0, count)].sort((a, b) => a - b);
}

const guideOf = (scan: Scan, outline: Outline, ms: readonly number[]): Fit => survey(dithered(scan, ms), outline, ms);

const rescan = ({ range }: Scan, near: NearField): Scan => prepareScan(near, range.probe, range.floor);

function withoutRows(scan: Scan, rows: readonly number[]): Scan {
  const kept = [...scan.range.thetaDeg.keys()].filter((row) => !rows.includes(row));
  return rescan(scan, selectRows(scan.near, kept));
}

/** An inverted or swapped port is exactly so, and the estimate only adds its noise. */
function exact(finding: Finding): Finding {
  const amount = complex(finding.kind === 'swap' ? 1 : -2);
  return abs(sub(finding.amount, amount)) < 3 * finding.deviation + 1e-3 ? { ...finding, amount } : finding;
}

function isMendable({ kind, amount }: Finding): boolean {
  return kind === 'swap' ? abs(sub(amount, complex(1))) < 0.1 : abs(add(amount, complex(1))) < 1 / WEAKEST;
}

const strengthOf = ({ amount, deviation }: Finding): number => abs(amount) / deviation;

/**
 * A fault misleads the choice of the ridge, and at too high a ridge sound rows look faulty. So the search is repeated,
 * each time with the ridge that the data call for once the next strongest faults are mended too.
 */
function search(scan: Scan, outline: Outline, fit: Fit, leastVariance: number): { lines: Lines; faults: Finding[] } {
  let [guide, taken] = [fit, 0];
  for (let round = 1; ; round++) {
    const lines = linesOf(scan, guide);
    const { faults, likeliest } = findFaults(lines, leastVariance);
    const sorted = (faults.length > 0 ? faults : likeliest).toSorted((a, b) => strengthOf(b) - strengthOf(a));
    let next = guide;
    while (taken < sorted.length && round < ROUNDS && Math.abs(next.ridgeDb - guide.ridgeDb) <= 4) {
      const least = strengthOf(sorted[taken]) / 4;
      taken = sorted.filter((fault) => strengthOf(fault) >= least).length;
      next = guideOf(rescan(scan, mended(scan.near, sorted.slice(0, taken))), outline, fit.ms);
    }
    if (Math.abs(next.ridgeDb - guide.ridgeDb) <= 4)
      return { lines, faults: withoutTail(faults, lines.rows).map(exact) };
    [guide, taken] = [next, taken - 1];
  }
}

/** Gains that grow from row to row towards the end of the scan are an echo, or a source outside the hull. */
function withoutTail(faults: readonly Finding[], rows: number): readonly Finding[] {
  const sizeAt = (row: number): number =>
    Math.max(
      0,
      ...faults
        .filter(({ first, last }) => first <= row && row <= last && last - first < 2)
        .map(({ amount }) => abs(amount)),
    );
  let start = sizeAt(rows - 1) > 0 ? rows - 1 : rows - 2;
  while (sizeAt(start - 1) > 0) start--;
  const growing = sizeAt(start) < 0.4 * Math.max(sizeAt(rows - 1), sizeAt(rows - 2));
  return start <= rows - 3 && growing ? faults.filter(({ first }) => first < start) : faults;
}

/** Where mending leaves the fit poor, something else is wrong too, and a slight fault may be a part of that. */
function beyondDoubt(
  scan: Scan,
  outline: Outline,
  ms: readonly number[],
  faults: readonly Finding[],
): readonly Finding[] {
  if (faults.length === 0) return faults;
  const rest = dithered(rescan(scan, mended(scan.near, faults)), ms);
  if (!isSuspect(symptomsOf(survey(rest, outline, ms), rest))) return faults;
  const late = scan.range.thetaDeg.length - 3;
  return faults.filter((fault) => strengthOf(fault) > 15 && (fault.last < late || abs(fault.amount) > 0.25));
}

/** The probes that disagree with the rest, if any do. */
export function findProbeFaults(measured: Scan, outline: Outline): ProbeFaults | undefined {
  const ms = strongOrders(measured, outline);
  let [scan, fit] = [measured, guideOf(measured, outline, ms)];
  const leastVariance = leastVarianceOf(scan);
  const variance = Math.max(leastVariance, fit.noiseVariance);
  if (!isSuspect(symptomsOf(fit, dithered(scan, ms))) && !anyProbeSuspect(scan, fit, variance)) return undefined;
  const placed = <T extends Pick<Place, 'first' | 'last'>>(place: T): AtAngles<T> => ({
    ...place,
    thetaDeg: scan.range.thetaDeg.slice(place.first, place.last + 1),
  });
  let dead = silentRows(scan.near).map(placed);
  if (dead.length > 0 && dead.length <= scan.range.thetaDeg.length - 3) {
    const rest = withoutRows(
      scan,
      dead.map(({ first }) => first),
    );
    const refitted = guideOf(rest, outline, ms);
    if (powerDb(variance / refitted.noiseVariance) > 1) [scan, fit] = [rest, refitted];
  }
  if (scan === measured) dead = [];
  const erratic: AtAngles<{ finding?: Finding }>[] = [];
  for (;;) {
    const { lines, faults } = search(scan, outline, fit, leastVariance);
    const [worst] = erraticRows(lines, faults, leastVariance);
    const finding = faults.find((fault) => !isMendable(fault) && (worst === undefined || fault.first === worst));
    const out = finding ?? (worst === undefined ? undefined : { first: worst, last: worst });
    const { thetaDeg = [] } = out ? placed(out) : {};
    if (!out || erratic.length >= MOST_LEFT_OUT || thetaDeg.length > scan.range.thetaDeg.length / 4) {
      const sure = beyondDoubt(scan, outline, ms, faults);
      if (sure.length + dead.length + erratic.length === 0) return undefined;
      return { scan: rescan(scan, mended(scan.near, sure)), mended: sure.map(placed), dead, erratic };
    }
    erratic.push({ thetaDeg, finding });
    scan = withoutRows(
      scan,
      thetaDeg.map((_, i) => out.first + i),
    );
    fit = guideOf(scan, outline, ms);
  }
}
