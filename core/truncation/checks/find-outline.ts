import { maxOrder } from '../../waves/analysis.ts';
import { orderFor, SIGNIFICANT_DB } from '../orders.ts';
import { clippedCylinder, type Outline } from '../outline.ts';
import { observationsAt, type Scan, wavenumberOf, whiteVariance } from '../scan.ts';
import { survey, surveyOrders } from './survey.ts';

/** No vehicle comes nearer to the probes than this share of their radius. */
export const LARGEST_REACH = 0.86;
const HALVINGS = 5;

/** The last order m that stands out of the noise and is within 40 dB of the strongest. */
export function azimuthalEdge(scan: Scan): number {
  const strongest = Math.max(...scan.powerByM);
  const noise = Math.min(1e-2 * strongest, 3 * whiteVariance(scan) * observationsAt(scan, 1));
  return scan.powerByM.findLastIndex((power) => power > Math.max(noise, 1e-4 * strongest));
}

/** How far from the axis the strongest source would be, were it the one to fill the orders m up to the edge. */
function radiusAtEdge(scan: Scan, most: number): number {
  const edge = azimuthalEdge(scan);
  const radii = Array.from({ length: 32 }, (_, i) => ((i + 1) * most) / 32);
  return (
    radii.find((radius) => orderFor(wavenumberOf(scan.range), radius, scan.range.radiusM, SIGNIFICANT_DB) >= edge) ??
    most
  );
}

/** The largest outline that fits in the range and that the θ step can resolve. */
export function largestOutline(scan: Scan, wheelsZ?: number): Outline {
  const k = wavenumberOf(scan.range);
  const limit = Math.min(LARGEST_REACH * scan.range.radiusM, (Math.min(400, maxOrder(scan.near.grid)) + 1) / k);
  // A source at ρ from the axis fills the orders m up to kρ.
  const radius = Math.min(limit, (1.15 * azimuthalEdge(scan) + 2) / k);
  return clippedCylinder(radius, Math.min(0.9 * limit, Math.max(-limit, wheelsZ ?? -limit)), limit, limit);
}

/**
 * The part of an outline that the sources fill, and its cost. Each side moves in for as long as the marginal likelihood
 * improves: it rises slowly while the hull is too large, and falls off a cliff once a source is outside.
 */
export function tightest(
  measured: Scan,
  start: Outline,
  ms: readonly number[],
  halvings = HALVINGS,
): { outline: Outline; cost: number } {
  // The deepest plans would take several times as long, and find the same sides.
  const scan = { ...measured, range: { ...measured.range, noiseless: false } };
  const attempt = ({ radius, bottom, top }: Outline): { outline: Outline; cost: number } => {
    const outline = clippedCylinder(radius, bottom, top, start.reach);
    return { outline, cost: survey(scan, outline, ms).cost };
  };
  let best = attempt(start);
  for (const side of ['top', 'bottom', 'radius'] as const) {
    let tooFar = { top: best.outline.bottom, bottom: best.outline.top, radius: 0 }[side];
    for (let halving = 0; halving < halvings; halving++) {
      const middle = (best.outline[side] + tooFar) / 2;
      const tried = attempt({ ...best.outline, [side]: middle });
      if (tried.cost < best.cost) best = tried;
      else tooFar = middle;
    }
  }
  // While the other sides were far out, they could stand in for a source that this one had passed.
  for (const [side, way] of [
    ['top', 1],
    ['bottom', -1],
  ] as const) {
    for (let step = start.reach / 24; way * (start[side] - best.outline[side]) > 0; step *= 1.5) {
      const tried = attempt({
        ...best.outline,
        [side]: way * Math.min(way * start[side], way * best.outline[side] + step),
      });
      if (tried.cost >= best.cost) break;
      best = tried;
    }
  }
  return best;
}

/** The orders m that judge a hull when nothing is known of the vehicle. */
export const blindOrders = (scan: Scan): number[] => surveyOrders(scan, Math.max(2, azimuthalEdge(scan) - 2));

/**
 * Where the data say that the sources are. Noise hides weak ones, so the tightest outline is widened to hold the
 * centre, and a margin goes back on: most on top, where it costs least.
 */
export function findOutline(scan: Scan, wheelsZ?: number): Outline {
  const k = wavenumberOf(scan.range);
  const largest = largestOutline(scan, wheelsZ);
  const sides = { ...tightest(scan, largest, blindOrders(scan)).outline };
  sides.radius = Math.max(sides.radius, radiusAtEdge(scan, largest.radius));
  const size = Math.hypot(sides.radius, Math.max(-sides.bottom, sides.top));
  const margin = Math.min(Math.PI / (2 * k), 0.03 * scan.range.radiusM) + 0.1 * size;
  // Two digits of the range's radius: the figures are printed, and the next antenna may share the plan.
  const unit = 10 ** (Math.floor(Math.log10(Math.min(scan.range.radiusM, 10 * largest.reach))) - 2);
  const outwards = (length: number): number => Number((Math.ceil(length / unit) * unit).toPrecision(12));
  return clippedCylinder(
    outwards(Math.min(largest.reach, sides.radius + margin)),
    Math.max(largest.bottom, -outwards(margin - Math.min(0, sides.bottom))),
    outwards(Math.min(largest.top, Math.max(0, sides.top) + margin + 0.2 * size)),
    largest.reach,
  );
}
