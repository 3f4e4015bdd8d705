import { abs } from '../../complex.ts';
import type { Warning } from '../../errors.ts';
import { LARGEST_ORDER, planOrder } from '../currents/plan.ts';
import { clippedCylinder, type Outline } from '../outline.ts';
import type { Scan } from '../scan.ts';
import { type Diagnosis, diagnose, surveyOf } from './diagnosis.ts';
import { dithered } from './dither.ts';
import { findOutline } from './find-outline.ts';
import { findProbeFaults, isMiswired, type ProbeFaults } from './probes/find.ts';
import { MISWIRED, probeWarnings } from './probes/warnings.ts';
import type { Vehicle } from './slips/judging.ts';

export interface Examined {
  readonly scan: Scan;
  readonly outline: Outline;
  readonly warnings: readonly Warning[];
}

/** What a fault must earn in log likelihood for having been picked out of so many. */
const PRICE = 20;
/** A hull that reaches this share of the way to the probes can imitate a faulty one, and may have been chosen for it. */
const CROWDED = 0.78;

/** A smooth misfit is largest in the last rows, where small gains can imitate it. */
function couldBeSmooth({ scan, mended, dead, erratic }: ProbeFaults): boolean {
  const { thetaDeg } = scan.range;
  const late = thetaDeg[Math.floor(0.75 * thetaDeg.length)];
  const gross = mended.length === 1 && abs(mended[0].amount) > 0.5;
  return (
    dead.length === 0 &&
    !gross &&
    [...mended, ...erratic].some((fault) => fault.thetaDeg.some((theta) => theta >= late))
  );
}

/** One cause that explains the data as well as these faults do. A floor, say, leaves nulls that look like dead ports. */
function rivalOf(scan: Scan, vehicle: Vehicle, faults: ProbeFaults): Diagnosis | undefined {
  const rival = diagnose(scan, vehicle, couldBeSmooth(faults));
  if (!(rival.fit && rival.gain)) return undefined;
  if (faults.dead.length + faults.erratic.length > 0) return rival.cures ? rival : undefined;
  const [raw, mended] = [scan, faults.scan].map(
    (each) => surveyOf(dithered(each, rival.fit?.ms ?? []), vehicle.outline).cost,
  );
  return rival.gain > raw - mended - PRICE * faults.mended.length ? rival : undefined;
}

const countOf = (faults?: ProbeFaults): number =>
  faults ? faults.mended.length + faults.dead.length + faults.erratic.length : 0;

/** With no box, faults mislead the choice of the outline, and it hides them. So the two are found in turn. */
function blindFaults(scan: Scan, stated: Vehicle): { vehicle: Vehicle; faults?: ProbeFaults } {
  const limit = 0.65 * scan.range.radiusM;
  let [outline, known] = [stated.outline, 0];
  for (let round = 0; ; round++) {
    const { radius, bottom, top, reach } = outline;
    const faults = findProbeFaults(scan, outline, true);
    const modest = clippedCylinder(Math.min(radius, limit), Math.max(bottom, -limit), Math.min(top, limit), limit);
    const tried =
      countOf(faults) <= known && reach > CROWDED * scan.range.radiusM ? findProbeFaults(scan, modest, true) : faults;
    if (!tried || countOf(tried) <= known || round === 3) {
      const last = faults && findProbeFaults(scan, outline);
      // What is left of a fault may have drawn the outline too tight, and what showed in the first one stands.
      const first = round > 0 && countOf(last) < countOf(faults) ? findProbeFaults(scan, stated.outline) : undefined;
      return { vehicle: { ...stated, outline }, faults: countOf(first) > countOf(last) ? first : last };
    }
    [outline, known] = [findOutline(tried.scan, stated.wheelsZ), countOf(tried)];
  }
}

/** Looks for faulty probes, and then for a wrong setting in what is left. */
export function examine(scan: Scan, stated: Vehicle, mend: boolean): Examined {
  const result = (used: Scan, { outline }: Vehicle, found: Diagnosis, before: Warning[] = []): Examined => ({
    scan: used,
    outline: found.outline ?? outline,
    warnings: found.warning ? [...before, found.warning] : before,
  });
  if (planOrder('cylinder', stated.outline, scan.range) > LARGEST_ORDER.cylinder) return result(scan, stated, {});
  const { vehicle, faults } = stated.given
    ? { vehicle: stated, faults: findProbeFaults(scan, stated.outline) }
    : blindFaults(scan, stated);
  if (!faults) return result(scan, stated, diagnose(scan, stated));
  if (isMiswired(faults)) return result(scan, vehicle, { warning: MISWIRED });
  const rival = rivalOf(scan, vehicle, faults);
  if (rival) return result(scan, vehicle, rival);
  return result(mend ? faults.scan : scan, vehicle, diagnose(faults.scan, vehicle), probeWarnings(faults, mend));
}
