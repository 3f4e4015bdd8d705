import { abs, type Complex } from '../core/complex.ts';
import { sampleCount } from '../core/fields/grid.ts';
import { type Probe, withLeakage } from '../core/fields/probe.ts';
import { addTangential, bandsOf, evenly } from './directions.ts';
import { dual, type Emitter } from './emitters.ts';
import type { Floor } from './floors/floor.ts';
import { freeSpaceField } from './free-space.ts';
import type { Stations } from './impairments/geometry.ts';

/** What the two ports of a probe give at every station, as a field's values. */
export function readProbes(
  emitters: readonly Emitter[],
  k: number,
  floor: Floor | undefined,
  stations: Stations,
  probe: Probe,
): Float64Array {
  const values = new Float64Array(4 * sampleCount(stations.grid));
  for (const { offsetM, electric, magnetic } of probe.elements) {
    const surface = stations.behind(offsetM);
    const read = (some: readonly Emitter[], under: Floor | undefined, weight: Complex, crossed: boolean): void => {
      const reflected = under ? [under.reflection(some, bandsOf(surface))] : [];
      addTangential(surface, [...freeSpaceField(some, k), ...reflected], evenly(weight), values, crossed);
    };
    if (abs(electric) > 0) read(emitters, floor, electric, false);
    if (abs(magnetic) > 0) read(emitters.map(dual), floor?.dual(), magnetic, true);
  }
  return withLeakage(values, probe.leakage);
}
