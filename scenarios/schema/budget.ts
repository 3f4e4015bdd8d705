import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { METHOD_NAMES, type MethodName } from '../../core/truncation/reconstruction.ts';
import { type Dimension, parseQuantity } from '../../core/units.ts';
import { reading } from '../../formats/settings/quantity.ts';

/** A standard deviation: absolute, or as a share of the value. */
export type Spread = number | `${number} %`;

export interface BudgetSpec {
  readonly trials: number;
  readonly method: MethodName;
  /** Of the ε_r of the ground's top material. */
  readonly permittivity?: Spread;
  /** Of its σ, in S/m. */
  readonly conductivity?: Spread;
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

export const budgetSpec: z.ZodType<BudgetSpec> = z
  .strictObject({
    trials: z.int().min(2).max(100_000).default(100).describe('Draws of each term alone, and of all together.'),
    method: z.enum(METHOD_NAMES).default('eqc').describe('The method whose result is varied.'),
    permittivity: spread('number').describe("The standard deviation of the ground's ε_r, such as 0.5 or 10 %."),
    conductivity: spread('conductivity').describe('The standard deviation of its σ, such as 2 mS/m or 20 %.'),
  })
  .describe("A Monte Carlo uncertainty budget over the impairments and the ground's constants.");
