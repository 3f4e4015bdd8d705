import { type FarField, samplePower } from '../core/fields/field.ts';
import { indexOfAngle } from '../core/fields/grid.ts';
import { bandPower, coversBand } from '../core/metrics/bands.ts';
import { powerDb } from '../core/units.ts';
import type { FrequencyOutcome, MethodOutcome } from '../results/outcome.ts';
import type { LevelMap } from './plots/map.ts';

/** One scale for all patterns of a frequency, so that a difference in level between them stays visible. */
export interface Levels {
  /** dBV is |F| itself, for want of a whole free-space pattern. */
  readonly unit: 'dBi' | 'dBV';
  /** The free-space pattern whose power the levels are referred to, and that power in V². */
  readonly radiated?: { readonly pattern: FarField; readonly power: number };
  /** The level of |F|². */
  db(power: number): number;
}

export function levelsOf(at: FrequencyOutcome, main: MethodOutcome): Levels {
  for (const pattern of [at.referenceFree, main.free, ...at.methods.map((each) => each.free).reverse()]) {
    const power = pattern && coversBand(pattern.grid, [0, 180]) ? bandPower(pattern) : 0;
    if (pattern && power > 0) {
      return { unit: 'dBi', radiated: { pattern, power }, db: (value) => powerDb((4 * Math.PI * value) / power) };
    }
  }
  return { unit: 'dBV', db: powerDb };
}

export function levelTitle({ unit }: Levels): string {
  return unit === 'dBi' ? 'Directivity (dBi)' : 'Far field (dBV)';
}

export function levelMap(far: FarField, levels: Levels): LevelMap {
  return { grid: far.grid, level: (sample) => levels.db(samplePower(far.values, sample)) };
}

/** The length of the complex difference vector on the reference's grid; NaN where the test has no sample. */
export function errorLengths(reference: FarField, test: FarField): Float64Array {
  const rows = reference.grid.thetaDeg.map((theta) => indexOfAngle(test.grid.thetaDeg, theta));
  const columns = reference.grid.phiDeg.map((phi) => indexOfAngle(test.grid.phiDeg, phi));
  const lengths = new Float64Array(rows.length * columns.length);
  for (let sample = 0; sample < lengths.length; sample++) {
    const row = rows[Math.floor(sample / columns.length)];
    const column = columns[sample % columns.length];
    const other = row * test.grid.phiDeg.length + column;
    let square = 0;
    for (let part = 0; part < 4; part++) {
      square += (reference.values[4 * sample + part] - test.values[4 * other + part]) ** 2;
    }
    lengths[sample] = row < 0 || column < 0 ? Number.NaN : Math.sqrt(square);
  }
  return lengths;
}
