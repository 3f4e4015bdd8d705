import { type FarField, samplePower } from '../core/fields/field.ts';
import { indexOfAngle } from '../core/fields/grid.ts';
import { bandPower, coversBand } from '../core/metrics/bands.ts';
import { type Interval, intervalDb, isDetermined } from '../core/metrics/intervals.ts';
import { powerDb } from '../core/units.ts';
import type { FrequencyOutcome, MethodOutcome } from '../results/outcome.ts';
import type { Cell } from './blocks.ts';
import type { LevelMap } from './plots/map.ts';
import { fixed, signed } from './text.ts';

export const NOT_DETERMINED = 'not determined';

/** One scale for all patterns of a frequency, so that a difference in level between them stays visible. */
export interface Levels {
  /** dBV is |F| itself, for want of a whole free-space pattern. */
  readonly unit: 'dBi' | 'dBV';
  /** The free-space pattern whose power the levels are referred to, and that power in V² with its interval. */
  readonly radiated?: { readonly pattern: FarField; readonly power: number; readonly interval?: Interval };
  /** How far all levels may lie off together, in dB, because that power is uncertain; absent if not determined. */
  readonly shiftDb?: Interval;
  /** The level of |F|². */
  db(power: number): number;
}

function referredTo(pattern: FarField, power: number, interval?: Interval): Levels {
  const shiftDb = interval && intervalDb([power / interval[1], power / interval[0]]);
  return {
    unit: 'dBi',
    radiated: { pattern, power, interval },
    shiftDb: isDetermined(shiftDb) ? shiftDb : undefined,
    db: (value) => powerDb((4 * Math.PI * value) / power),
  };
}

export function levelsOf(at: FrequencyOutcome, main: MethodOutcome): Levels {
  const integral = (pattern?: FarField): number =>
    pattern && coversBand(pattern.grid, [0, 180]) ? bandPower(pattern) : 0;
  const exact = integral(at.referenceFree);
  if (at.referenceFree && exact > 0) return referredTo(at.referenceFree, exact, [exact, exact]);
  for (const { free, radiated } of [main, ...at.methods.toReversed()]) {
    const power = radiated?.power ?? integral(free);
    if (free && power > 0) return referredTo(free, power, radiated?.interval);
  }
  return { unit: 'dBV', shiftDb: [0, 0], db: powerDb };
}

export function levelTitle({ unit, shiftDb }: Levels): string {
  if (unit === 'dBV') return 'Far field (dBV)';
  return shiftDb ? 'Directivity (dBi)' : `dBi, ${NOT_DETERMINED}`;
}

/** `−1.3 to 0.4`, rounded outwards. `inDb` is the same interval in dB, if it is in another unit. */
export function intervalCell(ends: Interval | undefined, inDb: Interval | undefined = ends): Cell {
  if (!ends || !isDetermined(inDb)) return { text: NOT_DETERMINED, tone: 'muted' };
  return { text: `${fixed(Math.floor(10 * ends[0]) / 10)} to ${fixed(Math.ceil(10 * ends[1]) / 10)}`, tone: 'muted' };
}

/** What a plot's scale is worth; nothing where it is exact. */
export function scaleNote({ shiftDb }: Levels): string {
  if (!shiftDb) return `The radiated power is ${NOT_DETERMINED}, and so neither is any level in dBi.`;
  if (shiftDb[0] === shiftDb[1]) return '';
  return `All levels may be off alike by ${shiftDb.map(signed).join(' to ')} dB, for the power that the scan hides.`;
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
