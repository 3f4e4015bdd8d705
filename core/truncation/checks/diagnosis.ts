// Why the data do not fit. Each suspected cause is put right in turn, and named if the data then fit much better.
import type { Warning } from '../../errors.ts';
import type { Fit } from '../currents/fit.ts';
import { describeOutline, type Outline } from '../outline.ts';
import { type Scan, wavenumberOf } from '../scan.ts';
import { CONVINCING, explainByGeometry, explainDefocus, isSmoothMisfit } from './geometry.ts';
import type { Case, Vehicle } from './slips/judging.ts';
import { likeliestSlip } from './slips/likeliest.ts';
import { survey, surveyOrders } from './survey.ts';
import { isSuspect, relieved, STRAINED_DB, type Symptoms, symptomsOf } from './symptoms.ts';

/** A misfit that no cause explains is worth a warning from this level on. */
const NOTABLE_DB = -45;

const USUAL_CAUSES =
  'Echoes in the range, drift or mismatch between probes can do that; so can a vehicle box that is too small, or a wrong frequency, radius or floor';

/** For a fit that showed its strain only in orders m that the survey leaves out. */
export const STRAINED_FIT: Warning = {
  code: 'poor-fit',
  message: `the data do not fit the model: a part of the field seems to come from outside the vehicle, and was taken for noise. ${USUAL_CAUSES}`,
};

/** What is wrong, if anything, and a larger outline if that is what the data need. */
export interface Diagnosis {
  readonly warning?: Warning;
  readonly outline?: Outline;
  /** What putting it right gains in log likelihood, and the fit then. */
  readonly gain?: number;
  readonly fit?: Fit;
  /** Whether that fit is sound. */
  readonly cures?: boolean;
}

export const surveyOf = (scan: Scan, outline: Outline): Fit =>
  survey(scan, outline, surveyOrders(scan, Math.max(2, wavenumberOf(scan.range) * outline.radius)));

/** A larger box, or another frequency or radius, if one cures the symptoms. */
function byGeometry({ scan, outline, fit, wheelsZ }: Case, symptoms: Symptoms): Diagnosis {
  const { excessDb, strainDb } = symptoms;
  if (strainDb < STRAINED_DB / 2 && !isSmoothMisfit(scan, outline, fit)) return {};
  const { likeliest, larger } = explainByGeometry(scan, outline, fit, wheelsZ);
  const needed = excessDb > 0 || strainDb > STRAINED_DB ? CONVINCING : 3 * CONVINCING;
  const gain = fit.cost - likeliest.fit.cost;
  if (gain <= needed || !relieved(symptoms, symptomsOf(likeliest.fit, scan))) return {};
  const cures = !isSuspect(symptomsOf(likeliest.fit, scan));
  return { ...likeliest, gain, cures, outline: likeliest.fit === larger.fit ? larger.outline : undefined };
}

function likelyCause(stated: Case, symptoms: Symptoms, thorough: boolean): Diagnosis {
  const { scan, outline, fit, suspect } = stated;
  const slip = likeliestSlip(stated);
  if (!thorough) return slip?.cures ? slip : {};
  if (!suspect) return slip ?? { warning: explainDefocus(scan, outline, fit)?.warning };
  if (slip?.cures) return slip;
  const geometry = byGeometry(stated, symptoms);
  // A misfit that is not white counts many times over in the likelihood.
  if (slip && slip.fit.strainDb < STRAINED_DB / 2 && slip.gain > Math.max(2 * CONVINCING, geometry.gain ?? 0))
    return slip;
  if (geometry.warning) return geometry;
  const notable = (symptoms.excessDb > 0 && symptoms.misfitDb > NOTABLE_DB) || symptoms.strainDb > STRAINED_DB;
  return notable ? { warning: { code: 'poor-fit', message: USUAL_CAUSES } } : {};
}

function inWords({ misfitDb, excessDb, strainDb }: Symptoms): string {
  if (excessDb > 0) return `the misfit is ${(-misfitDb).toFixed(0)} dB under the peak, and is not white noise`;
  if (strainDb >= STRAINED_DB / 2)
    return `the currents that fit are ${strainDb.toFixed(0)} dB too strong for their field`;
  return 'the sources are out of focus';
}

/** Warns when the data do not fit sources within the outline, or fit much better with another setting. Only a `thorough` look tries other boxes and frequencies. */
export function diagnose(scan: Scan, vehicle: Vehicle, thorough = true): Diagnosis {
  const fit = surveyOf(scan, vehicle.outline);
  const symptoms = symptomsOf(fit, scan);
  const found = likelyCause({ ...vehicle, scan, fit, suspect: isSuspect(symptoms) }, symptoms, thorough);
  const { warning, outline } = found;
  // An outline that was chosen from the data is no slip of the user's.
  if (!warning || (outline && !vehicle.given)) return { ...found, warning: undefined };
  const remedy = outline ? `. This result takes the sources to lie ${describeOutline(outline)}` : '';
  const message = `the data do not fit the model: ${inWords(symptoms)}. ${warning.message}${remedy}`;
  return { ...found, warning: { ...warning, message } };
}
