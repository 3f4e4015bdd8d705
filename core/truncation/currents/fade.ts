// What the probes cannot see comes mostly from low on the vehicle, and a fit that expects currents there leaves room
// for them. With an antenna on the roof there are few, and a hull whose currents fade downwards extrapolates far better.
import type { Outline } from '../outline.ts';
import { type Scan, wavenumberOf } from '../scan.ts';
import { fitCurrents } from './fit.ts';
import type { HullOutline } from './hull.ts';
import { planFor } from './plan.ts';

const FADE_DB = 30;
/** The scan must be able to tell the top from the bottom: they are at least this many wavelengths apart. */
const LEAST_HEIGHT = 2;
/** The gain in log likelihood, on each order that is tried, that chance does not give. */
const CONVINCING = 15;

/** The outline, with a fade if a few orders m show that to be much the likelier. */
export function withLikelyFade(scan: Scan, outline: Outline): HullOutline {
  const k = wavenumberOf(scan.range);
  if (scan.range.floor || !outline.halfSides || k * (outline.top - outline.bottom) < 2 * Math.PI * LEAST_HEIGHT) {
    return outline;
  }
  const tried = [0, 0.15, 0.45].map((share) => Math.min(scan.maxM, 1 + Math.round(share * k * outline.radius)));
  const ms = [...new Set(tried)];
  const faded = { ...outline, fadeDb: FADE_DB };
  const [even, fading] = [outline, faded].map((each) =>
    fitCurrents(planFor('cylinder', each, scan.range, ms), scan, ms),
  );
  return even.cost - fading.cost > CONVINCING * ms.length ? faded : outline;
}
