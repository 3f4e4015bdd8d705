// Why the data do not fit. Each suspected cause is put right in turn, and named if that relieves the symptoms.
import type { Warning } from '../../errors.ts';
import { selectRows } from '../../fields/field.ts';
import { powerDb, rounded } from '../../units.ts';
import { type Fit, fitCurrents } from '../currents/fit.ts';
import { type Plan, planOrder } from '../currents/plan.ts';
import type { Outline } from '../outline.ts';
import { prepareScan, type Scan, wavenumberOf } from '../scan.ts';
import { silentRows } from './dead-probes.ts';
import { CONVINCING, explainByGeometry, explainDefocus } from './geometry.ts';
import { survey, surveyOrders } from './survey.ts';
import { relieved, STRAINED_DB, type Symptoms, symptomsOf } from './symptoms.ts';

/** A misfit that no cause explains is worth a warning from this level on. */
const NOTABLE_DB = -45;
/** Past this order, a survey would take longer than the method that it checks. */
const LARGEST_ORDER = 400;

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

function likelyCause(scan: Scan, outline: Outline, fit: Fit, symptoms: Symptoms): Warning | undefined {
  const { misfitDb, excessDb, strainDb } = symptoms;
  const plain = timeConvention(scan, fit, symptoms) ?? (excessDb > 0 ? deadProbe(scan, outline, fit) : undefined);
  if (plain) return plain;
  if (excessDb <= 0 && strainDb < STRAINED_DB / 2) return explainDefocus(scan, outline, fit)?.warning;
  const geometry = explainByGeometry(scan, outline, fit);
  const needed = excessDb > 0 || strainDb > STRAINED_DB ? CONVINCING : 3 * CONVINCING;
  if (fit.cost - geometry.fit.cost > needed && relieved(symptoms, symptomsOf(geometry.fit, scan)))
    return geometry.warning;
  if ((excessDb <= 0 || misfitDb < NOTABLE_DB) && strainDb < 2 * STRAINED_DB) return undefined;
  const message =
    'Mismatch between probes, drift or reflections in the range can do that; so can a vehicle box that is too small, or a wrong frequency, radius or floor';
  return { code: 'poor-fit', message };
}

function inWords({ misfitDb, excessDb, strainDb }: Symptoms): string {
  if (excessDb > 0) return `the misfit is ${(-misfitDb).toFixed(0)} dB under the peak, and is not white noise`;
  if (strainDb >= STRAINED_DB / 2)
    return `the currents that fit are ${strainDb.toFixed(0)} dB too strong for their field`;
  return 'the sources are out of focus';
}

/** Warns when the data do not fit sources within the outline. `built` is the cylinder's whole plan, if there is one. */
export function diagnose(scan: Scan, outline: Outline, built?: Plan): Warning[] {
  if (!built && planOrder('cylinder', outline, scan.range) > LARGEST_ORDER) return [];
  const ms = surveyOrders(scan, Math.max(2, wavenumberOf(scan.range) * outline.radius));
  const fit = built ? fitCurrents(built, scan, ms) : survey(scan, outline, ms);
  const symptoms = symptomsOf(fit, scan);
  const cause = likelyCause(scan, outline, fit, symptoms);
  return cause ? [{ ...cause, message: `the data do not fit the model: ${inWords(symptoms)}. ${cause.message}` }] : [];
}
