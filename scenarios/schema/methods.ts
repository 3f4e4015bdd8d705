import { z } from 'zod';
import { METHOD_NAMES } from '../../core/truncation/reconstruction.ts';
import { level, oneOrMore, plainNumber } from '../../formats/settings/quantity.ts';

/** Equivalent currents with the correction for coupling between ground and body. */
export const WITH_BODY = 'eqc+body';
/** The software under test. */
export const EXTERNAL = 'external';
/** The row that applies no ground to the zero-padded pattern. */
export const FREE_SPACE = 'free-space';

export const SCENARIO_METHODS = [...METHOD_NAMES, WITH_BODY, EXTERNAL] as const;
export type ScenarioMethod = (typeof SCENARIO_METHODS)[number];

/** The highest `enlDb` that passes, by method, and the least share of directions in which `error95` must hold. */
export type Limits = Readonly<Partial<Record<ScenarioMethod | typeof FREE_SPACE | 'coverage', number>>>;

export const methods: z.ZodType<ScenarioMethod[]> = oneOrMore(z.enum(SCENARIO_METHODS)).transform((list) => [
  ...new Set(list),
]);

const order = z.int().min(1).optional().describe('The highest order N.');

export const settings = z.strictObject({
  zp: z.strictObject({ order }).optional(),
  imf: z.strictObject({ order, iterations: z.int().min(1).optional() }).optional(),
  eqc: z
    .strictObject({
      ridgeDb: level
        .refine((value) => value <= 0, 'must be 0 dB or under')
        .optional()
        .describe('The Tikhonov ridge, from the largest squared singular value.'),
      hull: z.enum(['auto', 'cylinder', 'box']).optional().describe('The surface that carries the currents.'),
    })
    .optional(),
});

// A limit of +40 dB is a lost minus sign, and would pass anything.
const limit = level.refine((value) => value <= 0, 'must be 0 dB or under: an ENL is a level from the peak').optional();

export const limits: z.ZodType<Limits> = z.strictObject({
  zp: limit,
  imf: limit,
  eqc: limit,
  [WITH_BODY]: limit,
  [EXTERNAL]: limit,
  [FREE_SPACE]: limit,
  coverage: plainNumber
    .refine((share) => share > 0 && share <= 1, 'must be a share above 0 and up to 1, such as 0.85')
    .optional()
    .describe("The least share of directions in which eqc's error95 must hold."),
});
