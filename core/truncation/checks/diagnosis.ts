// Why the data do not fit. Each suspected cause is put right in turn, and named if the fit then gets much better.
import type { Warning } from '../../errors.ts';
import { selectRows } from '../../fields/field.ts';
import { formatFrequency, powerDb, rounded } from '../../units.ts';
import { type Fit, fitCurrents } from '../currents/fit.ts';
import { type Plan, planOrder } from '../currents/plan.ts';
import type { Outline } from '../outline.ts';
import { noiseLevelDb, prepareScan, type Range, type Scan, wavenumberOf, whiteVariance } from '../scan.ts';
import { silentRows } from './dead-probes.ts';
import { largestOutline } from './find-outline.ts';
import { survey, surveyOrders } from './survey.ts';

/** A misfit under this level is left alone: tables of five digits come near it. */
const HARMLESS_DB = -85;
/** A misfit that no cause explains is worth a warning from this level on. */
const NOTABLE_DB = -45;
/** A misfit is what stands this far over the white noise; a cause explains it if it takes this much off it. */
const STANDS_OUT_DB = 1.5;
/** Fits of other hulls and frequencies take minutes past this order. */
const LARGEST_ORDER = 200;

interface Case {
  readonly scan: Scan;
  readonly outline: Outline;
  readonly ms: readonly number[];
  readonly fit: Fit;
  /** How far the misfit stands over the white noise. */
  readonly excessDb: number;
  /** Its first words: how large the misfit is. */
  readonly symptom: string;
}

const gainDb = (before: Fit, after: Fit): number => powerDb(before.noiseVariance / after.noiseVariance);

/** Whether a fit removes half of the excess in dB, or 10 dB of a large one. */
function explains({ fit, excessDb }: Case, after: Fit): boolean {
  return after.cost < fit.cost && gainDb(fit, after) >= Math.max(1, Math.min(10, excessDb / 2));
}

function conjugated(scan: Scan): Scan {
  const width = 4 * scan.range.thetaDeg.length;
  const spectrum = new Float64Array(scan.spectrum.length);
  for (let from = 0, to = spectrum.length - width; to >= 0; from += width, to -= width) {
    for (let at = 0; at < width; at += 2) {
      spectrum[to + at] = scan.spectrum[from + at];
      spectrum[to + at + 1] = -scan.spectrum[from + at + 1];
    }
  }
  return { ...scan, spectrum };
}

function deadProbe(suspect: Case): Warning | undefined {
  const { scan, outline, ms, symptom } = suspect;
  const silent = silentRows(scan.near);
  const rows = scan.range.thetaDeg.flatMap((_, row) => (silent.includes(row) ? [] : [row]));
  if (silent.length === 0 || rows.length < 3) return undefined;
  const without = survey(prepareScan(selectRows(scan.near, rows), scan.range.probe, scan.range.floor), outline, ms);
  if (gainDb(suspect.fit, without) < 1) return undefined;
  const angles = silent.map((row) => `${rounded(scan.range.thetaDeg[row], 6)}°`).join(', ');
  const message = `${symptom}. A dead probe is the likely cause: next to nothing was received at θ = ${angles}. Take those rows out of the table, and transform it again`;
  return { code: 'dead-probe', message };
}

/** The best of some factors on the frequency or the radius, refined between its neighbours. */
function bestFactor({ scan, outline, ms }: Case, key: 'frequencyHz' | 'radiusM'): { factor: number; fit: Fit } {
  const attempt = (factor: number): { factor: number; fit: Fit }[] => {
    const range: Range = { ...scan.range, [key]: scan.range[key] * factor };
    const fits = outline.reach < 0.9 * range.radiusM && planOrder('cylinder', outline, range) <= LARGEST_ORDER;
    return fits ? [{ factor, fit: survey({ ...scan, range }, outline, ms) }] : [];
  };
  const least = (tried: ReturnType<typeof attempt>): (typeof tried)[number] =>
    tried.reduce((a, b) => (b.fit.cost < a.fit.cost ? b : a));
  let step = 1.26;
  let best = least([
    { factor: 1, fit: survey(scan, outline, ms) },
    ...[-3, -2, -1, 1, 2, 3].flatMap((i) => attempt(step ** i)),
  ]);
  for (let round = 0; round < 3; round++) {
    step = Math.sqrt(step);
    best = least([best, ...attempt(best.factor / step), ...attempt(best.factor * step)]);
  }
  return best;
}

function wrongGeometry(suspect: Case): Warning | undefined {
  const { scan, ms, fit, symptom } = suspect;
  const { frequencyHz, radiusM, floor } = scan.range;
  const largest = largestOutline(scan, floor?.z);
  if (planOrder('cylinder', largest, scan.range) > LARGEST_ORDER) return undefined;
  const roomy = survey(scan, largest, ms);
  // Any smooth field fits better in a larger hull. Errors that change from probe to probe do not.
  if (roomy.cost >= fit.cost || gainDb(fit, roomy) < 1) return undefined;
  const causes: { fit: Fit; warning: Warning }[] = [];
  const add = (after: Fit, code: string, cause: string): void => {
    causes.push({ fit: after, warning: { code, message: `${symptom}. ${cause}` } });
  };
  const better = (after: Fit): string => `${gainDb(fit, after).toFixed(0)} dB better`;
  const smallBox = `A vehicle box that is too small is the likely cause: a larger one fits ${better(roomy)}. Check it, or leave it out to have one chosen; then check the frequency and the radius`;
  add(roomy, 'box-too-small', smallBox);
  if (!floor) {
    const [frequency, radius] = [bestFactor(suspect, 'frequencyHz'), bestFactor(suspect, 'radiusM')];
    const otherFrequency = formatFrequency(Number(rounded(frequencyHz * frequency.factor, 2)));
    add(
      frequency.fit,
      'wrong-frequency',
      `A wrong frequency is the likely cause: about ${otherFrequency} fits ${better(frequency.fit)} than ${formatFrequency(frequencyHz)}. A wrong radius, or a vehicle box that is too small, can look the same`,
    );
    add(
      radius.fit,
      'wrong-radius',
      `A wrong radius is the likely cause: about ${rounded(radiusM * radius.factor, 2)} m fits ${better(radius.fit)} than ${rounded(radiusM)} m. A wrong frequency, or a vehicle box that is too small, can look the same`,
    );
  }
  const likeliest = causes.reduce((a, b) => (b.fit.cost < a.fit.cost ? b : a));
  return explains(suspect, likeliest.fit) ? likeliest.warning : undefined;
}

/** Warns when the data do not fit sources within the outline. `built` is the cylinder's whole plan, if there is one. */
export function diagnose(scan: Scan, outline: Outline, built?: Plan): Warning[] {
  if (!built && planOrder('cylinder', outline, scan.range) > 2 * LARGEST_ORDER) return [];
  const ms = surveyOrders(scan, Math.max(2, wavenumberOf(scan.range) * outline.radius));
  const fit = built ? fitCurrents(built, scan, ms) : survey(scan, outline, ms);
  const misfitDb = noiseLevelDb(scan, fit.noiseVariance);
  const excessDb = misfitDb - Math.max(HARMLESS_DB - 15, noiseLevelDb(scan, whiteVariance(scan)));
  if (misfitDb < HARMLESS_DB || excessDb < STANDS_OUT_DB) return [];
  const symptom = `the data do not fit the model: the misfit is like noise at ${misfitDb.toFixed(0)} dB from the peak`;
  const suspect = { scan, outline, ms, fit, excessDb, symptom };
  if (explains(suspect, fitCurrents(fit.plan, conjugated(scan), ms))) {
    const message = `${symptom}. The other time convention is the likely cause: their conjugate fits, so they seem to have exp(−jωt) in place of exp(+jωt)`;
    return [{ code: 'time-convention', message }];
  }
  const named = deadProbe(suspect) ?? wrongGeometry(suspect);
  if (named) return [named];
  if (misfitDb < NOTABLE_DB) return [];
  const message = `${symptom}, but it is not white. Mismatch between probes, drift or reflections in the range can do that; so can a vehicle box that is too small, or a wrong frequency, radius or floor`;
  return [{ code: 'poor-fit', message }];
}
