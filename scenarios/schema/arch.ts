import { z } from 'zod';
import type { Arch } from '../../emulator/arch.ts';
import { angle } from '../../formats/settings/quantity.ts';

/** A full sphere at this step is 6.5 million samples. */
const FINEST_DEG = 0.1;

const step = angle.refine((value) => value >= FINEST_DEG && value <= 90, `must be from ${FINEST_DEG}° to 90°`);
const gaps = (probes: readonly number[]): number[] => probes.slice(1).map((theta, i) => theta - probes[i]);

export const archSpec: z.ZodType<Arch> = z
  .strictObject({
    sides: z
      .literal([1, 2, 'one', 'both'])
      .transform((sides) => (sides === 2 || sides === 'both' ? (2 as const) : (1 as const)))
      .optional()
      .describe('1: probes on one side of the zenith, and a whole turn. 2: on both, and half a turn. Default 1.'),
    spacing: step.optional().describe('Degrees between probes. Default: range.step times oversampling.'),
    probes: z
      .array(angle.refine((theta) => theta >= 0 && theta <= 180, 'is θ from the zenith, so it must be within 0–180°'))
      .min(2)
      .refine((probes) => gaps(probes).every((gap) => gap > 0), 'must rise from each angle to the next')
      .optional()
      .describe('The θ of each probe on one side, in degrees, in place of spacing and range.thetaMax.'),
    oversampling: z
      .int()
      .min(1)
      .max(100)
      .optional()
      .describe('Tilts of the arch at each stop of the turntable, which fill the gaps between probes. Default 1.'),
    turntableStep: step.optional().describe("Degrees between the turntable's stops. Default range.step."),
  })
  .refine(({ spacing, probes }) => spacing === undefined || !probes, {
    path: ['probes'],
    message: 'stands in place of spacing: give one of the two',
  })
  .refine(
    ({ spacing = 90, probes = [], oversampling = 1 }) =>
      oversampling === 1 || Math.min(spacing, ...gaps(probes)) / oversampling >= FINEST_DEG - 1e-9,
    { path: ['oversampling'], message: `makes a step finer than ${FINEST_DEG}°` },
  )
  .describe('How the probes and the turntable cover the sphere. Default: a probe for each θ, on one side.');
