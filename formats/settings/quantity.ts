import { z } from 'zod';
import { type Complex, complex } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { type Dimension, parseQuantity } from '../../core/units.ts';

/** A number in SI (degrees for an angle), written bare or as text with its unit. */
export type Quantity = z.ZodType<number, number | string>;

/** Makes a zod transform of a reader that throws `InputError`, so that its message gets the key's path. */
export function reading<In, Out>(read: (value: In) => Out): (value: In, context: z.RefinementCtx<In>) => Out {
  return (value, context) => {
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.issues.push({ code: 'custom', message: error.message, input: value });
      return z.NEVER;
    }
  };
}

const numberOrText = (wanted: string) =>
  z.union([z.number(), z.string()], {
    error: ({ input }) =>
      input === undefined ? undefined : `must be ${typeof input === 'number' ? 'a finite number' : wanted}`,
  });

export function quantity(dimension: Dimension, example: string): Quantity {
  return numberOrText(`a number, such as ${example}`).transform(reading((value) => parseQuantity(value, dimension)));
}

export const length: Quantity = quantity('length', '0.4 or 40 cm');
export const angle: Quantity = quantity('angle', '1 or 1 deg');
export const level: Quantity = quantity('level', '-40 or -40 dB');
export const conductivity: Quantity = quantity('conductivity', '0.16 or 160 mS/m');
export const duration: Quantity = quantity('time', '90 or 15 min');
/** A number without a unit. YAML 1.1 writers save 1e-3 as text, so text is read too. */
export const plainNumber: Quantity = quantity('number', '4.61');

export const positive = (schema: Quantity): Quantity => schema.refine((value) => value > 0, 'must be more than 0');
export const notNegative = (schema: Quantity): Quantity => schema.refine((value) => value >= 0, 'must not be negative');

/** A list, which may be written as its one entry. */
export function oneOrMore<T>(entry: z.ZodType<T>): z.ZodType<T[]> {
  return z.union([z.array(entry).min(1), entry]).transform((given) => (Array.isArray(given) ? given : [given]));
}

export const frequency: Quantity = positive(quantity('frequency', '600 MHz'));

/** x, y, z from the centre of the range. */
export const position: z.ZodType<Vector3, [number | string, number | string, number | string]> = z.tuple(
  [length, length, length],
  { error: ({ input }) => (input === undefined ? undefined : 'must be three lengths, [x, y, z]') },
);

const DIGITS = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const TERM = new RegExp(`([+-]|^)(?:[ij]\\*?(${DIGITS})?|(${DIGITS})(\\*?[ij])?)`, 'giy');

/** Reads `1`, `2j`, `1+0.5i`, `-i`, `3 - j4` or Python's `(1+2j)`. */
export function parseComplex(value: number | string): Complex {
  if (typeof value === 'number') return complex(value);
  const text = value
    .replaceAll('−', '-')
    .trim()
    .replace(/^\((.*)\)$/, '$1')
    .replace(/\s*([-+*ij])\s*/gi, '$1');
  const terms = [...text.matchAll(TERM)].map(([whole, sign, after, before, unit]) => ({
    whole,
    size: Number(sign + (before ?? after ?? '1')),
    imaginary: before === undefined || unit !== undefined,
  }));
  const [re, im] = [false, true].map((imaginary) => terms.filter((term) => term.imaginary === imaginary));
  const complete = terms.length > 0 && terms.map((term) => term.whole).join('') === text;
  if (!complete || re.length > 1 || im.length > 1 || !terms.every((term) => Number.isFinite(term.size))) {
    throw new InputError(`"${value}" is not a complex number: write it like 1, 2j or 1+0.5i`);
  }
  return complex(re[0]?.size ?? 0, im[0]?.size ?? 0);
}

export const complexNumber: z.ZodType<Complex, number | string> = numberOrText(
  'a complex number, such as 1, 2j or 1+0.5i',
).transform(reading(parseComplex));
