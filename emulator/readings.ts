import { abs, type Complex } from '../core/complex.ts';
import { sampleCount } from '../core/fields/grid.ts';
import type { Probe } from '../core/fields/probe.ts';
import { addTangential, bandsOf, evenly } from './directions.ts';
import { dual, type Emitter } from './emitters.ts';
import type { Floor } from './floors/floor.ts';
import { freeSpaceField } from './free-space.ts';
import type { Stations } from './impairments/geometry.ts';

function leak(values: Float64Array, { re, im }: Complex): void {
  for (let at = 0; at < values.length; at += 4) {
    const thetaRe = values[at];
    const thetaIm = values[at + 1];
    values[at] += re * values[at + 2] - im * values[at + 3];
    values[at + 1] += re * values[at + 3] + im * values[at + 2];
    values[at + 2] += re * thetaRe - im * thetaIm;
    values[at + 3] += re * thetaIm + im * thetaRe;
  }
}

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
  if (abs(probe.leakage) > 0) leak(values, probe.leakage);
  return values;
}
