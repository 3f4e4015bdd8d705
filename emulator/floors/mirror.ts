import { type Complex, scale } from '../../core/complex.ts';
import type { Vectors } from '../dipole-kernel.ts';
import { freeSpaceField } from '../free-space.ts';
import type { Floor } from './floor.ts';

function addComponent(from: Vectors, axis: number, re: number, im: number, field: Vectors): void {
  const count = field.length / 6;
  for (let i = 2 * axis * count; i < (2 * axis + 1) * count; i++) {
    field[i] += re * from[i] - im * from[count + i];
    field[count + i] += re * from[count + i] + im * from[i];
  }
}

/** Metal at height `z` with its reflection times `strength`: 1 for metal itself, and little for an absorber. */
export function mirrorFloor(z: number, k: number, strength: Complex): Floor {
  return {
    reflection(emitters) {
      const radiators = freeSpaceField(emitters, k);
      let room = new Float64Array(0);
      return (points, field) => {
        const { length } = points;
        if (room.length < 3 * length) room = new Float64Array(3 * length);
        room.set(points);
        for (let i = (2 * length) / 3; i < length; i++) room[i] = 2 * z - room[i];
        // What metal sends back is the field at the mirrored point, with its horizontal part reversed.
        const lost = room.subarray(length, 3 * length).fill(0);
        for (const radiate of radiators) radiate(room.subarray(0, length), lost);
        for (let axis = 0; axis < 3; axis++) {
          const { re, im } = scale(strength, axis === 2 ? 1 : -1);
          addComponent(lost, axis, re, im, field);
        }
      };
    },
    dual: () => mirrorFloor(z, k, scale(strength, -1)),
  };
}
