import { type Complex, scale } from '../../core/complex.ts';
import { freeSpaceField } from '../free-space.ts';
import type { Floor } from './floor.ts';

/** Metal at height `z` with its reflection times `strength`: 1 for metal itself, and little for an absorber. */
export function mirrorFloor(z: number, k: number, strength: Complex): Floor {
  return {
    addReflection(emitters, points, field) {
      const count = points.length / 3;
      const under = points.slice();
      for (let i = 2 * count; i < 3 * count; i++) under[i] = 2 * z - under[i];
      // What metal sends back is the field at the mirrored point, with its horizontal part reversed.
      const lost = freeSpaceField(emitters, k, under);
      for (let axis = 0; axis < 3; axis++) {
        const { re, im } = scale(strength, axis === 2 ? 1 : -1);
        for (let i = 2 * axis * count; i < (2 * axis + 1) * count; i++) {
          field[i] += re * lost[i] - im * lost[count + i];
          field[count + i] += re * lost[count + i] + im * lost[i];
        }
      }
    },
    dual: () => mirrorFloor(z, k, scale(strength, -1)),
  };
}
