import { complex } from '../../core/complex.ts';
import { Z0 } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';
import type { Box } from '../../core/fields/box.ts';
import { seededRandom } from '../../core/random.ts';
import { three } from '../vector.ts';
import type { DipoleSource } from './point-dipole.ts';

/**
 * Dipoles spread evenly at random through a box, electric and magnetic by turns. Their moments are complex Gaussian
 * with an rms length of 1 A·m or Z0 V·m, so that both kinds radiate alike.
 */
export function dipoleCloud(box: Box, count: number, seed = 1): DipoleSource[] {
  if (!(Number.isInteger(count) && count >= 1)) {
    throw new InputError(`a cloud's count must be a whole number of 1 or more, not ${count}`);
  }
  const random = seededRandom(seed, 'cloud');
  return Array.from({ length: count }, (_, i) => {
    const size = (i % 2 ? Z0 : 1) / Math.sqrt(6);
    return {
      type: i % 2 ? 'magnetic-dipole' : 'electric-dipole',
      position: three((axis) => box[2 * axis] + random.uniform() * (box[2 * axis + 1] - box[2 * axis])),
      moment: three(() => complex(size * random.normal(), size * random.normal())),
    };
  });
}
