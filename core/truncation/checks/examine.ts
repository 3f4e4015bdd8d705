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

/** Looks for faulty probes, and then for a wrong setting in what is left. */
export function examine(scan: Scan, stated: Vehicle, mend: boolean): Examined {
  const result = (used: Scan, { outline }: Vehicle, found: Diagnosis, before: Warning[] = []): Examined => ({
    scan: used,
    outline: found.outline ?? outline,
    warnings: found.warning ? [...before, found.warning] : before,
  });
  if (planOrder('cylinder', stated.outline, scan.range) > LARGEST_ORDER.cylinder) return result(scan, stated, {});
  let [vehicle, faults] = [stated, findProbeFaults(scan, stated.outline)];
  if (!stated.given && !faults && stated.outline.reach > CROWDED * scan.range.radiusM) {
    const { radius, bottom, top } = stated.outline;
    const limit = 0.65 * scan.range.radiusM;
    faults = findProbeFaults(
      scan,
      clippedCylinder(Math.min(radius, limit), Math.max(bottom, -limit), Math.min(top, limit), limit),
    );
  }
  if (faults && !stated.given) {
    // The faults misled the choice of the outline.
    vehicle = { ...stated, outline: findOutline(faults.scan, stated.wheelsZ) };
    faults = findProbeFaults(scan, vehicle.outline);
  }
  if (!faults) return result(scan, stated, diagnose(scan, stated));
  if (isMiswired(faults)) return result(scan, vehicle, { warning: MISWIRED });
  const rival = rivalOf(scan, vehicle, faults);
  if (rival) return result(scan, vehicle, rival);
  return result(mend ? faults.scan : scan, vehicle, diagnose(faults.scan, vehicle), probeWarnings(faults, mend));
}
