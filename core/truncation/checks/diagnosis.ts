// Why the data do not fit. Each suspected cause is put right in turn, and named if that relieves the symptoms.
import type { Warning } from '../../errors.ts';
import { selectRows } from '../../fields/field.ts';
import { powerDb, rounded } from '../../units.ts';
import { type Fit, fitCurrents } from '../currents/fit.ts';
import { type Plan, planOrder } from '../currents/plan.ts';
import { describeOutline, type Outline } from '../outline.ts';
import { prepareScan, type Scan, wavenumberOf } from '../scan.ts';
import { silentRows } from './dead-probes.ts';
import { CONVINCING, explainByGeometry, explainDefocus, isSmoothMisfit } from './geometry.ts';
import { survey, surveyOrders } from './survey.ts';
import { relieved, STRAINED_DB, type Symptoms, symptomsOf } from './symptoms.ts';

/** A misfit that no cause explains is worth a warning from this level on. */
const NOTABLE_DB = -45;
/** Past this order, a survey would take longer than the method that it checks. */
const LARGEST_ORDER = 400;

const USUAL_CAUSES =
  'Echoes in the range, drift or mismatch between probes can do that; so can a vehicle box that is too small, or a wrong frequency, radius or floor';

/** For a fit that showed its strain only in orders m that the survey leaves out. */
export const STRAINED_FIT: Warning = {
  code: 'poor-fit',
  message: `the data do not fit the model: a part of the field seems to come from outside the vehicle, and was taken for noise. ${USUAL_CAUSES}`,
};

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

function timeConvention(scan: Scan, fit: Fit, before: Symptoms): Warning | undefined {
  if (before.excessDb <= 0 && before.strainDb < STRAINED_DB / 2) return undefined;
  const after = fitCurrents(fit.plan, conjugated(scan), fit.ms);
  if (fit.cost - after.cost < CONVINCING || !relieved(before, symptomsOf(after, scan))) return undefined;
  const message =
    'The other time convention is the likely cause: their conjugate fits, so they seem to have exp(−jωt) in place of exp(+jωt)';
  return { code: 'time-convention', message };
}

function deadProbe(scan: Scan, outline: Outline, fit: Fit): Warning | undefined {
  const { thetaDeg, probe, floor } = scan.range;
  const silent = silentRows(scan.near);
  const rows = thetaDeg.flatMap((_, row) => (silent.includes(row) ? [] : [row]));
  if (silent.length === 0 || rows.length < 3) return undefined;
  const without = survey(prepareScan(selectRows(scan.near, rows), probe, floor), outline, fit.ms);
  if (powerDb(fit.noiseVariance / without.noiseVariance) < 1) return undefined;
  const angles = silent.map((row) => `${rounded(thetaDeg[row], 6)}°`).join(', ');
  const message = `A dead probe is the likely cause: next to nothing was received at θ = ${angles}. Take those rows out of the table, and transform it again`;
  return { code: 'dead-probe', message };
}

/** What is wrong, if anything, and a larger outline if that is what the data need. */
export interface Diagnosis {
  readonly warning?: Warning;
  readonly outline?: Outline;
}

function likelyCause(scan: Scan, outline: Outline, fit: Fit, symptoms: Symptoms, wheelsZ?: number): Diagnosis {
  const { misfitDb, excessDb, strainDb } = symptoms;
  const plain = timeConvention(scan, fit, symptoms) ?? (excessDb > 0 ? deadProbe(scan, outline, fit) : undefined);
  if (plain) return { warning: plain };
  if (excessDb <= 0 && strainDb < STRAINED_DB / 2) return { warning: explainDefocus(scan, outline, fit)?.warning };
  const notable = (excessDb > 0 && misfitDb > NOTABLE_DB) || strainDb > STRAINED_DB;
  const unexplained = notable ? { warning: { code: 'poor-fit', message: USUAL_CAUSES } } : {};
  if (strainDb < STRAINED_DB / 2 && !isSmoothMisfit(scan, outline, fit)) return unexplained;
  const { likeliest, larger } = explainByGeometry(scan, outline, fit, wheelsZ);
  const needed = excessDb > 0 || strainDb > STRAINED_DB ? CONVINCING : 3 * CONVINCING;
  const cures = (after: Fit): boolean => fit.cost - after.cost > needed && relieved(symptoms, symptomsOf(after, scan));
  if (!cures(likeliest.fit)) return unexplained;
  return { warning: likeliest.warning, outline: likeliest.fit === larger.fit ? larger.outline : undefined };
}

function inWords({ misfitDb, excessDb, strainDb }: Symptoms): string {
  if (excessDb > 0) return `the misfit is ${(-misfitDb).toFixed(0)} dB under the peak, and is not white noise`;
  if (strainDb >= STRAINED_DB / 2)
    return `the currents that fit are ${strainDb.toFixed(0)} dB too strong for their field`;
  return 'the sources are out of focus';
}

/** Warns when the data do not fit sources within the outline. `built` is the cylinder's whole plan, if there is one. */
export function diagnose(scan: Scan, outline: Outline, wheelsZ?: number, built?: Plan): Diagnosis {
  if (!built && planOrder('cylinder', outline, scan.range) > LARGEST_ORDER) return {};
  const ms = surveyOrders(scan, Math.max(2, wavenumberOf(scan.range) * outline.radius));
  const fit = built ? fitCurrents(built, scan, ms) : survey(scan, outline, ms);
  const symptoms = symptomsOf(fit, scan);
  const { warning, outline: larger } = likelyCause(scan, outline, fit, symptoms, wheelsZ);
  if (!warning) return {};
  const remedy = larger ? `. This result takes the sources to lie ${describeOutline(larger)}` : '';
  const message = `the data do not fit the model: ${inWords(symptoms)}. ${warning.message}${remedy}`;
  return { warning: { ...warning, message }, outline: larger };
}
