import { z } from 'zod';
import { InputError } from '../../core/errors.ts';
import { type Dimension, formatFrequency, parseQuantity, rounded } from '../../core/units.ts';
import type { KeyPath } from '../../formats/settings/problems.ts';
import type { VariedKey } from '../../results/campaign.ts';
import { isMapping } from './keys.ts';

/** More would not fit in one results.json. */
export const MOST_CASES = 50_000;

/** A varied key with the values that go into the scenario. */
export interface Axis extends VariedKey {
  readonly path: KeyPath;
  readonly values: readonly unknown[];
}

const UNITS = { frequency: 'Hz', length: 'm', angle: 'deg', level: 'dB', conductivity: 'S/m', time: 's' } as const;
type Measure = keyof typeof UNITS;

/** What a bare number means under the keys that are most often varied. */
const USUAL: readonly (readonly [RegExp, Measure])[] = [
  [/^frequency$/, 'frequency'],
  [/^range\.(thetaMax|step)$/, 'angle'],
  [/^(range\.radius|vehicle\.(lift|wheelsZ|box\.\d)|sources\.\d+\.position\.\d)$/, 'length'],
  [/^(impairments\.noise|tolerance|limits\.(?!coverage).*)$/, 'level'],
];

const end = z.union([z.number(), z.string()], {
  error: ({ input }) => (input === undefined ? undefined : 'must be a number, with a unit if you like'),
});

export const spanSchema = z.strictObject({
  from: end,
  to: end,
  count: z.int().min(1).max(MOST_CASES),
  spacing: z.enum(['linear', 'log']).default('linear'),
});

/** The values in SI, if they are all quantities of one kind. */
function asQuantities(values: readonly unknown[], path: KeyPath): { numbers: number[]; measure?: Measure } | undefined {
  if (!values.every((value) => typeof value === 'number' || typeof value === 'string')) return undefined;
  const usual = USUAL.find(([pattern]) => pattern.test(path.join('.')))?.[1];
  const dimensions: Dimension[] = usual ? [usual] : ['number', ...(Object.keys(UNITS) as Measure[])];
  for (const dimension of dimensions) {
    try {
      const numbers = values.map((value) => parseQuantity(value, dimension));
      return dimension === 'number' ? { numbers } : { numbers, measure: dimension };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

/** The values of `{ from, to, count }`, with their unit, so that the scenario refuses a wrong one. */
export function spread({ from, to, count, spacing }: z.output<typeof spanSchema>, path: KeyPath): unknown[] {
  const ends = asQuantities([from, to], path);
  if (!ends) throw new InputError(`"${from}" and "${to}" must be quantities of the kind that this key takes`);
  const [first, last] = ends.numbers;
  if ((first === last) !== (count === 1)) {
    throw new InputError(count === 1 ? 'needs a count of 2 or more to reach "to"' : '"from" and "to" are the same');
  }
  if (spacing === 'log' && first * last <= 0) throw new InputError('log spacing cannot reach or cross zero');
  return Array.from({ length: count }, (_, i) => {
    const share = i / Math.max(1, count - 1);
    const exact = spacing === 'log' ? first * (last / first) ** share : first + (last - first) * share;
    // Without this, the middle of −0.1 to 0.2 in four would be 1.4e-17.
    const cancelled = spacing === 'linear' && Math.abs(exact) < 1e-12 * Math.abs(last - first);
    const value = cancelled ? 0 : Number(exact.toPrecision(12));
    return ends.measure ? `${value} ${UNITS[ends.measure]}` : value;
  });
}

/** A value on one line, as YAML's flow style has it. */
function labelOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(labelOf).join(', ')}]`;
  if (!isMapping(value)) return String(value);
  if (typeof value.name === 'string') return value.name;
  return `{${Object.entries(value).map(([key, entry]) => ` ${key}: ${labelOf(entry)}`)} }`;
}

function quantityLabel(value: number, measure: Measure | undefined): string {
  if (measure === 'frequency') return formatFrequency(value);
  return `${Number.isInteger(value) ? value : rounded(value, 7)}${measure ? ` ${UNITS[measure]}` : ''}`;
}

/** `written` is false for values that a span made, which have no text of the user's. */
export function axisOf(key: string, path: KeyPath, values: unknown[], written: boolean): Omit<Axis, 'worstOver'> {
  const quantities = asQuantities(values, path);
  const labels = values.map((value, i) =>
    quantities && (!written || (typeof value === 'number' && quantities.measure))
      ? quantityLabel(quantities.numbers[i], quantities.measure)
      : labelOf(value),
  );
  const seen = new Set<unknown>();
  for (const [i, value] of values.entries()) {
    const identity = quantities?.numbers[i] ?? JSON.stringify(value);
    if (seen.has(identity)) throw new InputError(`has ${labels[i]} twice`);
    seen.add(identity);
  }
  const unit = quantities?.measure && UNITS[quantities.measure];
  return { key, path, values, labels, ...(quantities && { numbers: quantities.numbers }), ...(unit && { unit }) };
}

/** How many combinations of values these axes make. */
export function caseCount(axes: readonly Pick<Axis, 'values'>[]): number {
  return axes.reduce((product, { values }) => product * values.length, 1);
}
