import { z } from 'zod';
import { MOST_TILT_DEG, type Pose } from '../../core/fields/pose.ts';
import type { ProbeSpec } from '../../emulator/probe.ts';
import { MOST_SPIRAL_SAMPLES, type Sampling } from '../../emulator/sampling.ts';
import type { Problem } from '../../formats/settings/problems.ts';
import { angle, length, plainNumber } from '../../formats/settings/quantity.ts';

const share = (most: number) =>
  z
    .union([
      z
        .string()
        .regex(/^\s*\d+(\.\d*)?\s*%\s*$/)
        .transform((text) => Number.parseFloat(text) / 100),
      plainNumber,
    ])
    .refine((value) => value >= 0 && value <= most, `must be a share from 0 to ${100 * most} %, such as 2 %`);

const jitter = angle.refine((value) => value >= 0 && value <= 10, 'is a standard deviation, from 0° to 10°');

export const samplingSpec: z.ZodType<Sampling> = z
  .strictObject({
    spiral: z
      .union([z.boolean(), z.int().min(1).max(MOST_SPIRAL_SAMPLES)])
      .optional()
      .describe('A spiral of even density in place of the grid: true for as many samples, or their number.'),
    thinPoles: z.boolean().optional().describe('Each row has only as many φ as its circumference calls for.'),
    missing: share(0.95).optional().describe('The share of the samples that are lost, at random.'),
    missingCuts: z.array(angle).optional().describe('The φ of cuts that are lost.'),
    repeats: share(1).optional().describe('The share of the samples that are taken twice.'),
    phiJitter: jitter.optional().describe("The standard deviation of the turntable's φ at each stop, which is logged."),
    thetaJitter: jitter.optional().describe("The standard deviation of each sample's θ, which is logged."),
    radiusJitter: length
      .refine((value) => value >= 0, 'is a standard deviation, so it cannot be negative')
      .optional()
      .describe("The standard deviation of each sample's radius, which is logged."),
  })
  .describe('How the samples depart from the grid. Default: they fill it.');

const tilt = angle.refine((value) => Math.abs(value) <= MOST_TILT_DEG, `must be within ±${MOST_TILT_DEG}°`);

export const poseSpec: z.ZodType<Pose> = z
  .strictObject({
    offset: z
      .array(length)
      .min(2)
      .max(3)
      .transform(([x, y, z = 0]) => [x, y, z] as const)
      .optional()
      .describe("Where the vehicle's origin is, from the centre of the range: [x, y] or [x, y, z]."),
    yaw: angle.optional().describe('The φ to which its nose points.'),
    pitch: tilt.optional().describe('Nose down.'),
    roll: tilt.optional().describe('Left side up.'),
  })
  .describe(
    'How the vehicle stands. Sources, box, wheels and results are in its own axes. Default: centred and straight.',
  );

interface Keys {
  readonly sampling?: Sampling;
  readonly pose?: Pose;
  readonly probe?: ProbeSpec;
  readonly methods?: readonly string[];
  readonly sources?: unknown;
  readonly budget?: unknown;
  readonly calibration?: unknown;
}

const hasOrders = ({ probe }: Keys): boolean => probe?.correct !== false && Object.keys(probe?.orders ?? {}).length > 0;

/** Whether zp and imf cannot take the scan. */
export const needsCurrents = (keys: Keys): boolean => keys.sampling !== undefined || hasOrders(keys);

export function* samplingProblems(keys: Keys): Iterable<Problem> {
  const given = (['sampling', 'pose'] as const).filter((key) => keys[key]);
  for (const key of keys.sources ? [] : given) {
    yield { path: [key], message: 'needs sources: a field that is known on the sphere only cannot be read elsewhere' };
  }
  for (const key of ['budget', 'calibration'] as const) {
    const other = given[0] ?? (key === 'budget' && hasOrders(keys) ? 'probe.orders' : undefined);
    if (keys[key] && other)
      yield { path: [key], message: `does not go with ${other}: run it in a scenario without that key` };
  }
  const method = keys.methods?.find((name) => name === 'zp' || name === 'imf');
  if (method && needsCurrents(keys)) {
    const need = keys.sampling
      ? 'a full grid, which sampling takes away'
      : 'a first-order probe, which probe.orders takes away';
    yield { path: ['methods'], message: `${method} needs ${need}: take eqc` };
  }
}
