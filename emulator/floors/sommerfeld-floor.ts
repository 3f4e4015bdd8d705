import type { Ground } from '../../core/grounds/ground.ts';
import { PlanCache } from '../../core/plan-cache.ts';
import { type Points, tabulatedReflection } from '../dipole-kernel.ts';
import { isDipole, moved, type PointDipole } from '../emitters.ts';
import type { Reach } from './contour.ts';
import type { Floor } from './floor.ts';
import { type SommerfeldTable, sommerfeldTable } from './sommerfeld.ts';

const tables = new PlanCache<SommerfeldTable>(64 * 2 ** 20);

/** Rounded to half octaves, so that slightly moved sources and probes share a table. */
const halfOctaves = (size: number, round: (x: number) => number): number => 2 ** (round(2 * Math.log2(size)) / 2);

function extentOf(points: Points): { rhoSquare: number; radiusSquare: number; low: number; high: number } {
  const count = points.length / 3;
  let [rhoSquare, radiusSquare, low, high] = [0, Infinity, Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    const square = points[i] ** 2 + points[count + i] ** 2;
    const z = points[2 * count + i];
    rhoSquare = Math.max(rhoSquare, square);
    radiusSquare = Math.min(radiusSquare, square + z * z);
    low = Math.min(low, z);
    high = Math.max(high, z);
  }
  return { rhoSquare, radiusSquare, low, high };
}

function reachOf(dipoles: readonly PointDipole[], bands: Iterable<Points>, floorZ: number): Reach {
  const { rhoSquare, radiusSquare, low, high } = Array.from(bands, extentOf).reduce((a, b) => ({
    rhoSquare: Math.max(a.rhoSquare, b.rhoSquare),
    radiusSquare: Math.min(a.radiusSquare, b.radiusSquare),
    low: Math.min(a.low, b.low),
    high: Math.max(a.high, b.high),
  }));
  let [farthest, lowest, highest, nearest] = [0.1, Infinity, 0.1, Infinity];
  for (const { position } of dipoles) {
    const [x, y, z] = position;
    const least = low + z - 2 * floorZ;
    farthest = Math.max(farthest, Math.sqrt(rhoSquare) + Math.hypot(x, y));
    lowest = Math.min(lowest, least);
    highest = Math.max(highest, high + z - 2 * floorZ);
    // An image is never nearer to a probe than its source is.
    nearest = Math.min(nearest, Math.max(least, Math.sqrt(radiusSquare) - Math.hypot(x, y, z), 1e-3));
  }
  return {
    farthestRhoM: halfOctaves(farthest, Math.ceil),
    lowestM: lowest < 0.01 ? 0 : halfOctaves(0.99 * lowest, Math.floor),
    highestM: halfOctaves(highest, Math.ceil),
    nearestM: halfOctaves(nearest, Math.floor),
  };
}

/** Any ground at height `z`, under point dipoles. */
export function sommerfeldFloor(ground: Ground, z: number, k: number, dual = false): Floor {
  return {
    reflection(emitters, bands) {
      if (!emitters.every(isDipole)) throw new TypeError('a finite floor takes spherical waves as equivalent dipoles');
      const reach = reachOf(emitters, bands, z);
      const table = tables.get(
        JSON.stringify([ground.layers, ground.base, k, reach, dual]),
        () => sommerfeldTable(ground, k, reach, dual),
        ({ values }) => values.byteLength,
      );
      const dipoles = emitters.map((dipole) => moved(dipole, [0, 0, -z]));
      const radiate = tabulatedReflection(dipoles, k, table);
      return (points, field) => {
        const raised = points.slice();
        for (let i = (2 * points.length) / 3; i < points.length; i++) raised[i] -= z;
        radiate(raised, field);
      };
    },
    dual: () => sommerfeldFloor(ground, z, k, !dual),
  };
}
