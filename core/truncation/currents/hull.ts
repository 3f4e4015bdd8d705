import type { Outline } from '../outline.ts';
import { type Range, wavenumberOf } from '../scan.ts';

export type HullKind = 'cylinder' | 'box';
export type Direction = 'rho' | 'phi' | 'z';

/** Where an electric and a magnetic dipole lie along each of some directions. On a cylinder it stands for a ring. */
export interface HullPoint {
  readonly rho: number;
  readonly phi: number;
  readonly z: number;
  /** The piece of the surface that it stands for, in m², times any fade. */
  readonly area: number;
  readonly directions: readonly Direction[];
}

export interface HullOutline extends Outline {
  /** How much weaker the currents are expected to be at the bottom than at the top. */
  readonly fadeDb?: number;
}

export interface Hull {
  readonly kind: HullKind;
  /** A box is symmetric about x = 0 and y = 0, so these cover one quadrant of it, from the centre outwards. */
  readonly points: readonly HullPoint[];
  /** The distance of the furthest point from the centre. */
  readonly reach: number;
}

const FLAT: readonly Direction[] = ['rho', 'phi'];
const UPRIGHT: readonly Direction[] = ['z', 'phi'];
/** Where the surface runs along none of them, all three keep each source in the meridian plane or across it. */
const ANY: readonly Direction[] = ['rho', 'phi', 'z'];

/** Even nodes from end to end, each with the middle and the length of its cell. */
function nodes(from: number, to: number, spacing: number): { at: number; middle: number; length: number }[] {
  const count = Math.max(2, Math.ceil((to - from) / spacing));
  const step = (to - from) / count;
  return Array.from({ length: count + 1 }, (_, i) => {
    const [start, end] = [Math.max(0, i - 0.5), Math.min(count, i + 0.5)];
    return { at: from + i * step, middle: from + ((start + end) / 2) * step, length: (end - start) * step };
  });
}

/** A closed surface just outside the outline, sampled finely enough for the probes to see it as continuous. */
export function buildHull(kind: HullKind, outline: HullOutline, range: Range): Hull {
  const { fadeDb = 0 } = outline;
  const { radiusM, floor } = range;
  const wavelength = (2 * Math.PI) / wavenumberOf(range);
  const margin = Math.min(wavelength / 16, 0.02 * radiusM);
  const limit = Math.min(outline.reach + 2 * margin, (outline.reach + radiusM) / 2);
  const spacing = Math.min(wavelength / 3, Math.max((radiusM - outline.reach) / 6, radiusM / 40));
  const bottom = Math.max(outline.bottom - margin, floor?.z ?? Number.NEGATIVE_INFINITY);
  const top = outline.top + margin;
  const points: HullPoint[] = [];
  const add = (x: number, y: number, z: number, area: number, directions: readonly Direction[]): void => {
    const shrink = Math.min(1, limit / Math.hypot(x, y, z));
    points.push({
      rho: Math.hypot(x, y) * shrink,
      phi: Math.atan2(y, x),
      z: Math.max(bottom, z * shrink),
      area: area * shrink ** 2 * 10 ** ((-fadeDb * (top - z)) / (top - bottom) / 10),
      directions: shrink < 1 ? ANY : directions,
    });
  };
  const heights = nodes(bottom, top, spacing);
  if (kind === 'box' && outline.halfSides) {
    const [halfX, halfY] = outline.halfSides.map((half) => half + margin);
    const [xs, ys] = [nodes(0, halfX, spacing), nodes(0, halfY, spacing)];
    for (const x of xs) {
      for (const y of ys) for (const z of [bottom, top]) add(x.at, y.at, z, 4 * x.length * y.length, FLAT);
    }
    for (const z of heights) {
      for (const x of xs) add(x.at, halfY, z.at, 4 * x.length * z.length, ANY);
      for (const y of ys) add(halfX, y.at, z.at, 4 * y.length * z.length, ANY);
    }
    points.sort((a, b) => Math.hypot(a.rho, a.z) - Math.hypot(b.rho, b.z));
  } else {
    const radius = outline.radius + margin;
    for (const ring of nodes(0, radius, spacing)) {
      for (const z of [bottom, top]) add(ring.at, 0, z, 2 * Math.PI * ring.middle * ring.length, FLAT);
    }
    for (const z of heights) add(radius, 0, z.at, 2 * Math.PI * radius * z.length, UPRIGHT);
  }
  return { kind, points, reach: points.reduce((most, { rho, z }) => Math.max(most, Math.hypot(rho, z)), 0) };
}
