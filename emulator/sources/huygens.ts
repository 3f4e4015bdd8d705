import { abs, add, scale } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { electricDipole } from '../emitters.ts';
import { type Amplitude, cross, three, toComplex, unit } from '../vector.ts';
import type { SourceKind } from './kind.ts';
import { placedMoment } from './point-dipole.ts';

/** Crossed electric and magnetic dipoles that add along `direction` and cancel against it. */
export interface HuygensSource {
  readonly type: 'huygens';
  readonly position: Vector3;
  readonly direction: Vector3;
  /** The electric moment in A·m, at right angles to `direction`. */
  readonly moment: readonly [Amplitude, Amplitude, Amplitude];
}

/** Whether the moment is across the direction, as nearly as three written digits allow. */
export function isTransverse({ direction, moment }: Pick<HuygensSource, 'direction' | 'moment'>): boolean {
  const parts = moment.map(toComplex);
  const along = parts.map((part, i) => scale(part, direction[i])).reduce(add);
  return abs(along) <= 0.01 * Math.hypot(...direction) * Math.hypot(...parts.map(abs));
}

export const huygens: SourceKind<HuygensSource> = {
  emitters(source) {
    const { position, direction, moment } = source;
    if (!isTransverse(source)) throw new InputError('moment must be at right angles to direction');
    const electric = electricDipole(
      position,
      three((i) => toComplex(moment[i])),
    );
    return [electric, { kind: 'magnetic', position, moment: cross(unit(direction, 'direction'), electric.moment) }];
  },
  outline: ({ position }) => [position],
  placed: placedMoment,
};
