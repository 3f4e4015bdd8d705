// Whether another vehicle box, frequency or radius explains the data better. The data depend on kR and on the
// vehicle's size in wavelengths alone, so the three causes shade into each other, and each message names the others.
import type { Warning } from '../../errors.ts';
import { formatFrequency, rounded } from '../../units.ts';
import type { Fit } from '../currents/fit.ts';
import { planOrder } from '../currents/plan.ts';
import { clippedCylinder, type Outline } from '../outline.ts';
import { type Range, type Scan, wavenumberOf } from '../scan.ts';
import { dithered, ECHO_DB } from './dither.ts';
import { azimuthalEdge, LARGEST_REACH } from './find-outline.ts';
import { survey } from './survey.ts';

/** Fits of other hulls and frequencies take minutes past this order. */
const LARGEST_ORDER = 200;
/** A gain in log likelihood that neither chance nor a source on the hull's very rim gives. */
export const CONVINCING = 150;

export interface Explanation {
  readonly fit: Fit;
  readonly warning: Warning;
}

export interface Enlargement {
  readonly fit: Fit;
  readonly outline: Outline;
}

interface Trial {
  readonly value: number;
  readonly fit: Fit;
}

export function refit(scan: Scan, outline: Outline, { ms }: Fit, changes: Partial<Range> = {}): Fit | undefined {
  const range = { ...scan.range, ...changes };
  const possible = outline.reach < 0.95 * range.radiusM && planOrder('cylinder', outline, range) <= LARGEST_ORDER;
  return possible ? survey({ ...scan, range }, outline, ms) : undefined;
}

function bestOf(values: readonly number[], attempt: (value: number) => Fit | undefined, start: Trial): Trial {
  return values.reduce((best, value) => {
    const fit = attempt(value);
    return fit && fit.cost < best.fit.cost ? { value, fit } : best;
  }, start);
}

/** The best frequency or radius from half to twice the stated one. */
function bestSetting(scan: Scan, outline: Outline, fit: Fit, key: 'frequencyHz' | 'radiusM'): Trial {
  const attempt = (value: number): Fit | undefined => refit(scan, outline, fit, { [key]: value });
  let step = Math.cbrt(2);
  const coarse = [-3, -2, -1, 1, 2, 3].map((i) => scan.range[key] * step ** i);
  let best = bestOf(coarse, attempt, { value: scan.range[key], fit });
  for (let round = 0; round < 3; round++) {
    step = Math.sqrt(step);
    best = bestOf([best.value / step, best.value * step], attempt, best);
  }
  return best;
}

function wrongSetting(scan: Scan, outline: Outline, fit: Fit, larger = outline): Explanation | undefined {
  const { frequencyHz, radiusM } = scan.range;
  const frequency = bestSetting(scan, outline, fit, 'frequencyHz');
  const radius = bestSetting(scan, outline, fit, 'radiusM');
  const [best, other] = [
    {
      ...frequency,
      key: 'frequencyHz',
      words: `about ${formatFrequency(Number(rounded(frequency.value, 2)))} than at ${formatFrequency(frequencyHz)}`,
    },
    {
      ...radius,
      key: 'radiusM',
      words: `a radius of about ${rounded(radius.value, 2)} m than at ${rounded(radiusM)} m`,
    },
  ].sort((a, b) => a.fit.cost - b.fit.cost);
  // A setting that makes the hull larger takes in an echo too. Only a wrong one shows in the main field.
  const drowned = dithered(scan, fit.ms, ECHO_DB);
  const main = refit(drowned, outline, fit, { [best.key]: best.value });
  if (!main || [outline, larger].every((hull) => survey(drowned, hull, fit.ms).cost < main.cost)) return undefined;
  const alike = fit.cost - other.fit.cost > (fit.cost - best.fit.cost) / 2;
  const message = `A wrong frequency or radius is the likely cause: they fit better at ${best.words}${alike ? `, or at ${other.words}` : ''}. Give the true value with --actual-radius or --frequency-factor. If both are right, check that the vehicle box is not too small, and look for echoes in the range`;
  return { fit: best.fit, warning: { code: 'wrong-frequency-or-radius', message } };
}

type Sides = Pick<Outline, 'radius' | 'bottom' | 'top'>;

const widened = ({ radius, bottom, top }: Sides, by: number): Sides => ({
  radius: radius + by,
  bottom: bottom - by,
  top: top + by,
});

/** The outline grown to those sides, as far as the probes allow, and no further down than `lowest`. */
function grown({ bottom, reach }: Outline, to: Sides, { radiusM }: Range, lowest?: number): Outline {
  const limit = Math.max(reach, LARGEST_REACH * radiusM);
  const lower = Math.max(to.bottom, Math.min(bottom, lowest ?? -limit));
  return clippedCylinder(Math.min(limit, to.radius), lower, Math.min(limit, to.top), limit);
}

/** Any smooth misfit shrinks in a larger hull. One that changes from probe to probe does not. */
export function isSmoothMisfit(scan: Scan, outline: Outline, fit: Fit): boolean {
  const { range } = scan;
  const roomy = refit(scan, grown(outline, widened(outline, 0.12 * range.radiusM), range, range.floor?.z), fit);
  return roomy !== undefined && roomy.noiseVariance < 0.8 * fit.noiseVariance;
}

/** The likeliest of a larger box, another frequency and another radius. */
export function explainByGeometry(
  scan: Scan,
  outline: Outline,
  fit: Fit,
  wheelsZ?: number,
): { likeliest: Explanation; larger: Enlargement } {
  const { radius, bottom, top } = outline;
  const { radiusM, floor } = scan.range;
  const candidates = [
    ...[0.03, 0.06, 0.12, 0.24, 0.48].map((share) => widened(outline, share * radiusM)),
    ...[1.12, 1.25, 1.45, 1.7, 2].map((times) => ({
      radius: times * radius,
      bottom: Math.min(bottom, times * bottom),
      top: Math.max(top, times * top),
    })),
  ].map((sides) => grown(outline, sides, scan.range, wheelsZ));
  const best = bestOf([...candidates.keys()], (i) => refit(scan, candidates[i], fit), { value: -1, fit });
  const larger = { outline: candidates[best.value] ?? outline, fit: best.fit };
  const message =
    'A vehicle box that is too small is the likely cause: correct --vehicle-box, or leave it out to have one chosen. If it is right, check the frequency and the radius, and look for echoes in the range';
  const box = { fit: larger.fit, warning: { code: 'box-too-small', message } };
  const setting = (floor ? undefined : wrongSetting(scan, outline, fit, larger.outline)) ?? box;
  // A box is more often wrong than an instrument's setting, so it gets the benefit of the doubt.
  return { likeliest: fit.cost - box.fit.cost > 0.7 * (fit.cost - setting.fit.cost) ? box : setting, larger };
}

/**
 * A frequency that is stated too high leaves no misfit: the box merely looks too large. But it also puts the sources
 * out of focus, so the true frequency then fits better than a box that is shrunk by as much.
 */
export function explainDefocus(scan: Scan, outline: Outline, fit: Fit): Explanation | undefined {
  const size = wavenumberOf(scan.range) * outline.radius;
  const filled = azimuthalEdge(scan) / (size + 2 * Math.cbrt(size));
  if (filled > 0.8 || filled < 0.3 || size > 100 || scan.range.floor) return undefined;
  const factor = filled > 0.6 ? 0.75 : 0.5;
  const lower = refit(scan, outline, fit, { frequencyHz: factor * scan.range.frequencyHz });
  if (!lower || fit.cost - lower.cost < 2 * CONVINCING) return undefined;
  const { radius, bottom, top, reach } = outline;
  const shrunk = refit(scan, clippedCylinder(factor * radius, factor * bottom, factor * top, factor * reach), fit);
  const lead = shrunk ? shrunk.cost - lower.cost : 0;
  return lead > Math.max(CONVINCING, 0.2 * (fit.cost - lower.cost)) ? wrongSetting(scan, outline, fit) : undefined;
}
