import type { NearField } from '../core/fields/field.ts';
import { regularGrid } from '../core/fields/grid.ts';
import { emulateNearField } from '../emulator/near-field.ts';
import { dipoleCloud } from '../emulator/sources/cloud.ts';
import { CAR, WHEELS_Z } from './car.ts';

/** The box, the ground and the wheels, as `transform` takes them. */
export const ON_THE_ROAD: readonly string[] = [`--vehicle-box=${CAR}`, '--ground=asphalt', `--wheels-z=${WHEELS_Z}`];

export const dipolesOf = (seed: number): ReturnType<typeof dipoleCloud> => dipoleCloud(CAR, 12, seed);

/** Twelve random dipoles in the car's box, in the paper's range, with noise at −60 dB. */
export function noisyScan(frequencyHz: number, stepDeg: number, seed: number): NearField {
  const grid = regularGrid(stepDeg, 110);
  return emulateNearField({ sources: dipolesOf(seed), frequencyHz, grid, impairments: { noise: -60 }, seed });
}
