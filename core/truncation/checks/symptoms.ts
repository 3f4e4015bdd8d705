import type { Fit } from '../currents/fit.ts';
import { noiseLevelDb, type Scan, whiteVariance } from '../scan.ts';

/** The two ways in which a fit shows that its model is wrong. */
export interface Symptoms {
  /** What the fit takes for noise, in dB from the peak. */
  readonly misfitDb: number;
  /** How far that stands over the white noise, beyond what rounding and chance allow. Over 0 is a symptom. */
  readonly excessDb: number;
  readonly strainDb: number;
}

export const STRAINED_DB = 6;
/** Under this level a misfit is the rounding of a table, which is not quite white, or the ridge's own. */
const ROUNDED_DB = -85;

export function symptomsOf(fit: Fit, scan: Scan): Symptoms {
  const misfitDb = noiseLevelDb(scan, fit.noiseVariance);
  const whiteDb = noiseLevelDb(scan, whiteVariance(scan));
  const allowedDb = Math.max(fit.plan.depthDb + 28, whiteDb + (whiteDb < ROUNDED_DB ? 5 : 1.5));
  return { misfitDb, excessDb: misfitDb - allowedDb, strainDb: fit.strainDb };
}

export const isSuspect = ({ excessDb, strainDb }: Symptoms): boolean => excessDb > 0 || strainDb >= STRAINED_DB / 2;

/** Whether putting a suspected cause right has taken away at least half of each symptom, in dB. */
export function relieved(before: Symptoms, after: Symptoms): boolean {
  const strainGone = after.strainDb <= Math.max(STRAINED_DB, before.strainDb / 2);
  const excessGone = after.excessDb <= Math.max(0, before.excessDb / 2, before.excessDb - 10);
  return strainGone && excessGone;
}
