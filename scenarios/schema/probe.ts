import { z } from 'zod';
import { BEAMWIDTHS_DEG, HIGHEST_ORDER, type ProbeSpec } from '../../emulator/probe.ts';
import { angle, level } from '../../formats/settings/quantity.ts';

const [NARROWEST, WIDEST] = BEAMWIDTHS_DEG;

export const probeSpec: z.ZodType<ProbeSpec> = z
  .strictObject({
    pattern: z
      .enum(['dipole', 'huygens'])
      .optional()
      .describe('dipole reads E at a point; huygens is a cardioid. Default dipole, or huygens with a beamwidth.'),
    beamwidth: angle
      .refine((value) => value >= NARROWEST && value <= WIDEST, `must be from ${NARROWEST}° to ${WIDEST}°`)
      .optional()
      .describe('The whole angle between the half-power directions, in degrees.'),
    crossPolar: level
      .refine((value) => value < 0, 'is a level under the co-polar signal, so it must be under 0 dB, such as -30 dB')
      .optional()
      .describe("What each port picks up of the other's polarisation, in dB. Default none."),
    crossPolarPhase: angle.optional().describe('The phase of that leakage, in degrees. Default 0.'),
    orders: z
      .record(
        z.string().regex(new RegExp(`^[02-${HIGHEST_ORDER}]$`), `must be 0, or from 2 to ${HIGHEST_ORDER}`),
        level.refine((value) => value <= -6, "is a level under the first order's, so it must be -6 dB or less"),
      )
      .optional()
      .describe(
        "Other azimuthal orders, each with its power from the first order's, as in { 3: -20 dB }. Default none.",
      ),
    correct: z.boolean().default(true).describe('Whether the transform corrects for the probe.'),
  })
  .refine(({ pattern, beamwidth }) => pattern !== 'dipole' || beamwidth === undefined, {
    path: ['beamwidth'],
    message: 'does not go with pattern: dipole, whose beam is fixed',
  })
  .describe('A dual-polarised probe. Default: one that reads E at a point.');
