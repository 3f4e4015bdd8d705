// How far image theory is off for a vehicle whose body is not known. The ground sends a part of the vehicle's field
// back to the body, which scatters it: the more, the stronger the ground reflects and the lower the antenna is.
import { abs, complex } from '../complex.ts';
import { wavenumber } from '../constants.ts';
import type { Ground } from './ground.ts';
import { reflection } from './reflection.ts';

/**
 * The rms length of the coupling error for θ from 70° to 90°, over the rms length of the free-space pattern for θ from
 * 90° to 110°. `heightM` is that of the antenna above the ground.
 */
export function couplingSize(ground: Ground, frequencyHz: number, heightM: number): number {
  const { theta, phi } = reflection(ground, frequencyHz, complex(Math.SQRT1_2));
  return (0.15 * ((abs(theta) + abs(phi)) / 2) * wavenumber(frequencyHz) ** -0.4) / Math.max(0.2, heightM);
}
