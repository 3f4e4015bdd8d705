// How far image theory is off for a vehicle whose body is not known. The ground sends a part of the vehicle's field
// back to the body, which scatters it: the more, the stronger the ground reflects and the lower the antenna is.
import { abs, type Complex, complex } from '../complex.ts';
import { DEG, wavenumber } from '../constants.ts';
import { meanOver } from '../fields/coarse.ts';
import type { Ground } from './ground.ts';
import { reflection } from './reflection.ts';

/** The size is `factor` times each of `couplingTerms` to its exponent. The benchmark `total-bars` fits these. */
export const COUPLING_MODEL: { readonly factor: number; readonly exponents: readonly number[] } = {
  factor: 0.86,
  exponents: [0.73, -0.48, -0.66, 0.16, 0.67],
};

/** An antenna that seems lower than this lies under the body, and the body is no nearer to the ground for it. */
const LOWEST_M = 0.25;
/** The scattering parts of a car spread over about this height. */
const SPREAD_M = 1.2;

/** Where a vehicle stands. For a 1:N model `scale` is N, and the rest is the model's own. */
export interface Stance {
  readonly ground: Ground;
  readonly frequencyHz: number;
  readonly scale: number;
}

/** What the scan shows of the antenna. */
export interface Antenna {
  /** Above the ground. */
  readonly heightM: number;
  /** Its mean power just under the horizon over that above it. */
  readonly lean: number;
  /** Its mean power towards the ground close by, over that just under the horizon. */
  readonly dip: number;
}

const within = (ratio: number): number => Math.min(10, Math.max(0.2, ratio || 1));

/** From the powers of a free-space pattern on the coarse grid. */
export const leanOf = (powers: Float64Array): number => within(meanOver(powers, 93, 123) / meanOver(powers, 0, 87));

export function antennaOf(powers: Float64Array, heightM: number): Antenna {
  return { heightM, lean: leanOf(powers), dip: within(meanOver(powers, 110, 140) / meanOver(powers, 90, 110)) };
}

/** |Γ| at 45°, the mean of the two polarisations. */
export function meanReflection(ground: Ground, frequencyHz: number): number {
  const { theta, phi } = reflection(ground, frequencyHz, complex(Math.SQRT1_2));
  return (abs(theta) + abs(phi)) / 2;
}

/** |Γ| at 45°; at full scale, k in rad/m and the antenna's height in metres; its lean and its dip. */
export function couplingTerms({ ground, frequencyHz, scale }: Stance, { heightM, lean, dip }: Antenna): number[] {
  return [
    meanReflection(ground, frequencyHz),
    wavenumber(frequencyHz) / scale,
    Math.max(LOWEST_M, heightM * scale),
    lean,
    dip,
  ];
}

/** Times `couplingShape` and the rms length of the free-space pattern for θ 90–110°, it bounds the coupling error. */
export function couplingSize(stance: Stance, antenna: Antenna): number {
  const { factor, exponents } = COUPLING_MODEL;
  return couplingTerms(stance, antenna).reduce((size, term, i) => size * term ** exponents[i], factor);
}

/** What the ground makes of a scattered field of unit length. Along a finite ground it cancels, as all else does. */
export function couplingShape({ ground, frequencyHz, scale }: Stance, thetaDeg: number): number {
  const cosine = Math.cos(thetaDeg * DEG);
  const inStep = Math.exp(-((((SPREAD_M * wavenumber(frequencyHz)) / scale) * cosine) ** 2));
  const withImage = (gamma: Complex): number => 1 + abs(gamma) ** 2 + 2 * inStep * gamma.re;
  const { theta, phi } = reflection(ground, frequencyHz, complex(cosine));
  // Over metal the gap under the body rings, which shows most half way up the sky.
  const ringing = 1 + 0.9 * (abs(theta) * abs(phi)) ** 2 * Math.sin(2 * thetaDeg * DEG) ** 4;
  return Math.sqrt(Math.max(0, (ringing * (withImage(theta) + 2 * withImage(phi))) / 3));
}

/** The scale of a vehicle that reaches this far from the axis: 1 for any real one, and about 12 for a 1:12 car. */
export const scaleOf = (radiusM: number): number => Math.min(50, Math.max(1, (1.2 / radiusM) ** 1.4));
