import { z } from 'zod';
import { parsePower } from '../../core/power.ts';
import { level, plainNumber, position, positive, reading } from '../../formats/settings/quantity.ts';

const efficiency = level.refine((db) => db <= 0 && db >= -40, 'must lie from -40 to 0 dB, which is 100 %');

const reference = z.strictObject({
  position: position.optional().describe('Default: on the axis, a quarter of the radius above the wheels.'),
  axis: z.tuple([plainNumber, plainNumber, plainNumber]).optional().describe('Default: upright.'),
  efficiency: efficiency.optional().describe('Its total efficiency. Default 0 dB.'),
});

export const calibrationSpec = z
  .strictObject({
    inputPower: z
      .union([z.number(), z.string()])
      .transform(reading(parsePower))
      .optional()
      .describe("The power offered to the vehicle's antenna."),
    efficiency: efficiency.optional().describe("Or that antenna's total efficiency in free space."),
    rangeGain: level
      .refine((db) => Math.abs(db) <= 200, 'must lie within ±200 dB')
      .optional()
      .describe('A reading over the field in V/m for 1 W offered. No method is told it. Default -40 dB.'),
    reference: reference.optional().describe('A short dipole, scanned in the same range.'),
    by: z.enum(['efficiency', 'gain']).optional().describe('What is known of the reference. Default efficiency.'),
    limit: positive(level).optional().describe('The largest error of the calibration, in dB, that passes.'),
  })
  .refine(
    ({ inputPower, efficiency: given }) => (inputPower === undefined) !== (given === undefined),
    'needs inputPower or efficiency, and only one of them',
  )
  .describe('Gives the range an unknown gain, and a reference antenna to find it with.');

export type CalibrationSpec = z.output<typeof calibrationSpec>;
