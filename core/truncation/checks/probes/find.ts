import { abs, add, complex, sub } from '../../../complex.ts';
import { type NearField, selectRows } from '../../../fields/field.ts';
import { powerDb } from '../../../units.ts';
import type { Fit } from '../../currents/fit.ts';
import type { Outline } from '../../outline.ts';
import { observationsAt, prepareScan, type Scan, wavenumberOf, whiteVariance } from '../../scan.ts';
import { dithered, leastVarianceOf } from '../dither.ts';
import { survey } from '../survey.ts';
import { isSuspect, STRAINED_DB, symptomsOf } from '../symptoms.ts';
import { beyondDoubt, FEW_ROWS, isWiring, strengthOf, withoutTail } from './doubts.ts';
import { erraticRows } from './erratic.ts';
import { type Lines, linesOf } from './families.ts';
import { mended, type Place } from './faults.ts';
import { screenProbes } from './screen.ts';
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
  return mended.some((fault) => isWiring(fault) && fault.thetaDeg.length > 0.8 * scan.range.thetaDeg.length);
}

/** A port that reads under this share of what it should is left out. */
const WEAKEST = 0.25;
const MOST_LEFT_OUT = 6;
const ROUNDS = 4;
const GROSS_DB = -30;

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

/** The probes that disagree with the rest, if any do. In a `provisional` outline, the fit may stay poor. */
export function findProbeFaults(measured: Scan, outline: Outline, provisional = false): ProbeFaults | undefined {
  const ms = strongOrders(measured, outline);
  let [scan, fit] = [measured, guideOf(measured, outline, ms)];
  const leastVariance = leastVarianceOf(scan);
  const variance = Math.max(leastVariance, fit.noiseVariance);
  const [symptoms, screened] = [symptomsOf(fit, dithered(scan, ms)), screenProbes(scan, fit, variance)];
  // A fault that many rows share does not stand out, but it is gross or strains the currents.
  const shared =
    isSuspect(symptoms) &&
    (screened === 'quiet' || symptoms.misfitDb > GROSS_DB || symptoms.strainDb > STRAINED_DB / 2);
  if (screened !== 'suspect' && !shared) return undefined;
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
    // Where all that is unexplained is as faint as this, the last rows miss by an echo, and by no fault of theirs.
    const faint = fit.noiseVariance < 1.5 * leastVariance;
    const [worst] = lines.rows < FEW_ROWS || faint ? [] : erraticRows(lines, faults, leastVariance);
    const finding = beyondDoubt(scan, faults, false).find(
      (fault) => !isMendable(fault) && (worst === undefined || fault.first === worst),
    );
    const out = finding ?? (worst === undefined ? undefined : { first: worst, last: worst });
    const { thetaDeg = [] } = out ? placed(out) : {};
    if (!out || erratic.length >= MOST_LEFT_OUT || thetaDeg.length > scan.range.thetaDeg.length / 4) {
      const rest = faults.length > 0 && dithered(rescan(scan, mended(scan.near, faults)), ms);
      const sound = provisional || (rest && !isSuspect(symptomsOf(survey(rest, outline, ms), rest)));
      const sure = beyondDoubt(scan, faults, sound).filter(isMendable);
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
