import { dithered } from '../dither.ts';
import { survey } from '../survey.ts';
import { isSuspect, symptomsOf } from '../symptoms.ts';
import { wrongFloor } from './floor.ts';
import { type Case, filledOrders, type Slip } from './judging.ts';
import { wrongRadius } from './radius.ts';
import { timeConvention } from './time-convention.ts';

/** The slip whose mending the data favour most, if they favour any, and whether that leaves a sound fit. */
export function likeliestSlip(measured: Case): (Slip & { readonly cures: boolean }) | undefined {
  const scan = dithered(measured.scan, [...measured.fit.ms, ...filledOrders(measured.scan)]);
  const fit = survey(scan, measured.outline, measured.fit.ms);
  const stated = { ...measured, scan, fit, suspect: isSuspect(symptomsOf(fit, scan)) };
  const [slip] = [...timeConvention(stated), ...wrongRadius(stated), ...wrongFloor(stated)].sort(
    (a, b) => b.gain - a.gain,
  );
  return slip && { ...slip, cures: !isSuspect(symptomsOf(slip.fit, scan)) };
}
