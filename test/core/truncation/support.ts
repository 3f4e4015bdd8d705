import { CAR, WHEELS_Z } from '../../../bench/car.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { exactFarField } from '../../../emulator/far-field.ts';
import { emulateNearField } from '../../../emulator/near-field.ts';
import { dipoleCloud } from '../../../emulator/sources/cloud.ts';

/** Dipoles in a box, their near field, and their exact pattern on any result's grid. */
export function vehicle({ frequencyHz = 200e6, count = 12, seed = 1, box = CAR, step = 2, thetaMax = 110, ...range }) {
  const sources = range.sources ?? dipoleCloud(box, count, seed);
  const grid = regularGrid(step, thetaMax);
  const near = emulateNearField({ sources, frequencyHz, grid, wheelsZ: WHEELS_Z, seed, ...range });
  const exact = ({ grid }, ground) => exactFarField({ sources, frequencyHz, grid, ground, wheelsZ: WHEELS_Z });
  return { near, exact, ground: (name) => resolveGround(name, frequencyHz) };
}

export { CAR, WHEELS_Z };
export const codes = ({ warnings }) => warnings.map(({ code }) => code);
