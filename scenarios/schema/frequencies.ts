import { z } from 'zod';
import { formatFrequency } from '../../core/units.ts';
import { frequency } from '../../formats/settings/quantity.ts';

const MOST_FREQUENCIES = 10_000;

const span = z
  .strictObject({
    from: frequency,
    to: frequency,
    count: z.int().min(2).max(MOST_FREQUENCIES),
    spacing: z.enum(['linear', 'log']).default('linear'),
  })
  .refine(({ from, to }) => to > from, { path: ['to'], message: 'must be above "from"' });

function spread({ from, to, count, spacing }: z.output<typeof span>): number[] {
  return Array.from({ length: count }, (_, i) => {
    const share = i / (count - 1);
    return Number((spacing === 'log' ? from * (to / from) ** share : from + (to - from) * share).toPrecision(12));
  });
}

/** One frequency, a list, or `{ from, to, count }`; in Hz and ascending. */
export const frequencies: z.ZodType<number[]> = z
  .union([frequency, z.array(frequency).min(1).max(MOST_FREQUENCIES), span])
  .transform((given, context) => {
    const list = typeof given === 'number' ? [given] : Array.isArray(given) ? given : spread(given);
    const sorted = list.toSorted((a, b) => a - b);
    const twice = sorted.find((hz, i) => hz === sorted[i + 1]);
    if (twice) context.issues.push({ code: 'custom', message: `has ${formatFrequency(twice)} twice`, input: given });
    return sorted;
  });
