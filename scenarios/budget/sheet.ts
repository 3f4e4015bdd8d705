// The budget under the usual names of its terms. Independent errors add in power.
import { InputError } from '../../core/errors.ts';
import { type FarField, peakLength, samplePower } from '../../core/fields/field.ts';
import type { ThetaWindow } from '../../core/metrics/enl.ts';
import { amplitudeDb, powerDb, rounded } from '../../core/units.ts';
import type { BudgetSheet, SheetPart, Uncertainty } from '../../results/budget-sheet.ts';
import type { Entered, EnteredTerms } from '../schema/budget.ts';
import { LINE_KEYS, LINE_NAMES, type LineKey } from './lines.ts';
import { ofErrorLevels } from './statistics.ts';

/** From one standard deviation of a Gaussian to 95 %. */
const COVERAGE = 1.96;

/** A part, and the line that it belongs to. */
export type Placed = readonly [LineKey, SheetPart];

function inPower(parts: readonly Uncertainty[]): Uncertainty {
  const level = (key: 'enlDb' | 'enlComplexDb'): Partial<Uncertainty> => {
    const levels = parts.flatMap((part) => part[key] ?? []);
    return levels.length > 0 ? { [key]: powerDb(levels.reduce((sum, db) => sum + 10 ** (db / 10), 0)) } : {};
  };
  return {
    ...level('enlDb'),
    ...level('enlComplexDb'),
    gain95Db: Math.hypot(...parts.map(({ gain95Db }) => gain95Db)),
    efficiency95Db: Math.hypot(...parts.map(({ efficiency95Db }) => efficiency95Db)),
  };
}

export function checkEntered(entered: EnteredTerms): void {
  for (const [key, value] of Object.entries(entered)) {
    if (!Object.hasOwn(LINE_NAMES, key))
      throw new InputError(`budget.entered.${key}: unknown key; use ${LINE_KEYS.join(', ')}`);
    if (value === undefined) continue;
    const sizes =
      typeof value === 'number' ? [value] : 'level' in value ? [-value.level] : [value.gain, value.efficiency];
    if (sizes.every((size) => size >= 0 && Number.isFinite(size))) continue;
    throw new InputError(
      `budget.entered.${key}: takes a standard deviation of 0 dB or more, or a level of 0 dB or less`,
    );
  }
}

/** A stray signal may as well be in step with the field all round, so it counts in full for the efficiency. */
function ofStraySignal(levelDb: number, nominal: FarField, window: ThetaWindow): Uncertainty {
  const samples = nominal.values.length / 4;
  const size = peakLength(nominal.values) * 10 ** (levelDb / 20);
  let power = 0;
  for (let sample = 0; sample < samples; sample++) power += samplePower(nominal.values, sample) / samples;
  return {
    ...ofErrorLevels(nominal, new Float64Array(samples).fill(size), window),
    efficiency95Db: amplitudeDb(1 + (COVERAGE * Math.SQRT1_2 * size) / Math.sqrt(power)),
  };
}

/** `nominal` is the faultless pattern on the window's rows. */
export function enteredPart(entered: Entered, nominal: FarField, window: ThetaWindow): SheetPart {
  const common = { name: 'Entered', basis: 'entered' } as const;
  if (typeof entered === 'object' && 'level' in entered) {
    return {
      ...common,
      value: `a stray signal at ${rounded(entered.level)} dB`,
      ...ofStraySignal(entered.level, nominal, window),
    };
  }
  const { gain, efficiency } = typeof entered === 'number' ? { gain: entered, efficiency: entered } : entered;
  const value = `${rounded(gain)} dB rms${efficiency === gain ? '' : `, ${rounded(efficiency)} dB on efficiency`}`;
  return { ...common, value, gain95Db: COVERAGE * gain, efficiency95Db: COVERAGE * efficiency };
}

/** The emulated parts enter the total as they came out `together`, and not as the sum of each alone. */
export function sheetOf(placed: readonly Placed[], together: Uncertainty): BudgetSheet {
  const lines = LINE_KEYS.map((key, i) => {
    const parts = placed.flatMap(([line, part]) => (line === key ? [part] : []));
    const assessed = parts.length > 0;
    return { number: i + 1, key, name: LINE_NAMES[key], assessed, ...(assessed && inPower(parts)), parts };
  });
  const others = placed.flatMap(([, part]) => (part.basis === 'emulated' ? [] : [part]));
  return { lines, total: inPower([together, ...others]) };
}
