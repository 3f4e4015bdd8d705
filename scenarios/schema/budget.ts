import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { METHOD_NAMES, type MethodName } from '../../core/truncation/reconstruction.ts';
import { type Dimension, parseQuantity } from '../../core/units.ts';
import { level, reading } from '../../formats/settings/quantity.ts';
import { LINE_KEYS, LINE_NAMES, type LineKey } from '../budget/lines.ts';

/** A standard deviation: absolute, or as a share of the value. */
export type Spread = number | `${number} %`;

/**
 * A term as the lab knows it, in dB: one standard deviation of gain and efficiency alike, or of each; or the rms level
 * of a stray signal, from the pattern's peak in the window.
 */
export type Entered = number | { readonly gain: number; readonly efficiency: number } | { readonly level: number };
export type EnteredTerms = Readonly<Partial<Record<LineKey, Entered>>>;

export interface BudgetSpec {
  readonly trials: number;
  readonly method: MethodName;
  /** Of the ε_r of the ground's top material. */
  readonly permittivity?: Spread;
  /** Of its σ, in S/m. */
  readonly conductivity?: Spread;
  /** What cannot be emulated. */
  readonly entered?: EnteredTerms;
}

function readSpread(value: number | string, dimension: Dimension): Spread {
  const percent = /^(.*)%\s*$/.exec(String(value));
  const size = percent ? parseQuantity(percent[1], 'number') : parseQuantity(value, dimension);
  if (size < 0) throw new InputError('is a standard deviation, so it must not be negative');
  if (size > 1e4) throw new InputError('is too large for the uncertainty of a ground');
  return percent ? `${size} %` : size;
}

const spread = (dimension: Dimension) =>
  z
    .union([z.number(), z.string()], { error: 'must be a number, or a share such as 10 %' })
    .transform(reading((value) => readSpread(value, dimension)))
    .optional();

const deviationDb = level.refine(
  (db) => db >= 0 && db <= 10,
  'is a standard deviation, from 0 to 10 dB; give a stray signal as { level: -45 dB }',
);

const enteredTerm = z.union([
  deviationDb,
  z.strictObject({ gain: deviationDb, efficiency: deviationDb }),
  z.strictObject({ level: level.refine((db) => db <= 0, 'is a level under the peak, so it cannot be above 0 dB') }),
]);

const entered: z.ZodType<EnteredTerms> = z.strictObject(
  Object.fromEntries(LINE_KEYS.map((key) => [key, enteredTerm.optional().describe(`${LINE_NAMES[key]}.`)])),
);

export const budgetSpec: z.ZodType<BudgetSpec> = z
  .strictObject({
    trials: z.int().min(2).max(100_000).default(100).describe('Draws of each term alone, and of all together.'),
    method: z.enum(METHOD_NAMES).default('eqc').describe('The method whose result is varied.'),
    permittivity: spread('number').describe("The standard deviation of the ground's ε_r, such as 0.5 or 10 %."),
    conductivity: spread('conductivity').describe('The standard deviation of its σ, such as 2 mS/m or 20 %.'),
    entered: entered
      .optional()
      .describe('Terms as the lab knows them: a standard deviation in dB, { gain, efficiency } or { level }.'),
  })
  .describe("A Monte Carlo uncertainty budget over the impairments and the ground's constants.");
