import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { cross, dot } from '../../core/fields/vectors.ts';
import { AXES, type Axis } from '../specs.ts';

export function axisVector(axis: Axis): Vector3 {
  if (!AXES.includes(axis)) throw new InputError(`a body's axis is one of ${AXES.join(', ')}, not "${axis}"`);
  const along = (letter: string): number => (axis.endsWith(letter) ? (axis.startsWith('-') ? -1 : 1) : 0);
  return [along('x'), along('y'), along('z')];
}

/** The turn that takes the file's `nose` to +x and its `up` to +z. */
export function turnFor(up: Axis, nose: Axis): (point: Vector3) => Vector3 {
  const [forwards, upwards] = [axisVector(nose), axisVector(up)];
  if (dot(forwards, upwards) !== 0)
    throw new InputError(
      `the body's up (${up}) and its nose (${nose}) lie along one axis: give both, with --body-up and --body-nose`,
    );
  const left = cross(upwards, forwards);
  return (point) => [dot(point, forwards), dot(point, left), dot(point, upwards)];
}
