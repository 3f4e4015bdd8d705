import { z } from 'zod';
import { IMPAIRMENT_KEYS, type Impairments, impairmentProblem } from '../../emulator/impairments/impairments.ts';
import { angle, length, level, type Quantity } from '../../formats/settings/quantity.ts';

const deviation = (size: Quantity, what: string) =>
  z
    .union([size, z.strictObject({ fixed: size })])
    .optional()
    .describe(`${what}: its standard deviation, or the error itself as { fixed: … }.`);

export const impairmentsSpec: z.ZodType<Impairments> = z
  .strictObject({
    noise: level.optional().describe('The rms length of the noise vector, in dB from the peak of the near field.'),
    gainMismatch: level.optional().describe("The standard deviation of each port's gain, in dB."),
    phaseMismatch: angle.optional().describe("The standard deviation of each port's phase, in degrees."),
    deadProbes: z
      .union([z.number(), z.array(angle)], { error: 'must be a count, or a list of angles such as [45 deg]' })
      .optional()
      .describe('How many probes give no signal, or a list of their θ, negative on the far side of the arch.'),
    probePosition: length
      .optional()
      .describe("The standard deviation of each probe's place along and across the arch."),
    probeRadius: length.optional().describe("The standard deviation of each probe's distance from the centre."),
    rangeRadius: deviation(length, 'The error of the radius that all probes share'),
    turntableAngle: angle.optional().describe("The standard deviation of the turntable's angle at each stop."),
    turntableZero: deviation(angle, 'The error of φ that all stops share'),
    vehicleOffset: z
      .union([length, z.strictObject({ fixed: z.tuple([length, length]) })])
      .optional()
      .describe("The vehicle's error on the turntable: its standard deviation in x and in y, or { fixed: [x, y] }."),
    rideHeight: deviation(length, "The error of the body's height over its wheels"),
    gainDrift: deviation(level, 'The change of gain over the scan, in dB'),
    phaseDrift: deviation(angle, 'The change of phase over the scan, in degrees'),
    absorberReflectivity: level.optional().describe('What the absorber floor reflects, in dB.'),
    probePattern: deviation(level, "The error of the probes' pattern, 30° off their axis, in dB"),
    probePolarisation: level
      .optional()
      .describe("What each port picks up of the other's polarisation, uncorrected, in dB."),
    probeAlignment: angle.optional().describe("The standard deviation of each probe's turn about its axis."),
    vehicleTilt: angle.optional().describe("The standard deviation of the vehicle's pitch, and of its roll."),
    nonlinearity: deviation(level, "The receiver's error of level for each 20 dB under the peak, in dB"),
    cablePhase: deviation(angle, 'The amplitude of a phase that goes through one cycle as the turntable turns'),
    leakage: level.optional().describe('A constant signal in each probe, in dB from the peak of the near field.'),
    gainJitter: level.optional().describe('The standard deviation of the gain from reading to reading, in dB.'),
    phaseJitter: angle.optional().describe('The standard deviation of the phase from reading to reading.'),
    absorberZ: length.optional().describe('The height of the absorber. Default: that of the lowest probe.'),
  })
  .superRefine((impairments, context) => {
    for (const key of IMPAIRMENT_KEYS) {
      const value = impairments[key];
      const message = value === undefined ? undefined : impairmentProblem(key, value);
      if (message) context.addIssue({ code: 'custom', path: [key], message });
    }
    if (impairments.absorberZ !== undefined && impairments.absorberReflectivity === undefined) {
      context.addIssue({ code: 'custom', path: ['absorberZ'], message: 'goes with absorberReflectivity' });
    }
  })
  .describe('The faults of the range, all off by default.');
