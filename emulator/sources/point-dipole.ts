import { scale } from '../../core/complex.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { electricDipole } from '../emitters.ts';
import { type Amplitude, shift, three, toComplex } from '../vector.ts';
import type { SourceKind } from './kind.ts';

export interface DipoleSource {
  readonly type: 'electric-dipole' | 'magnetic-dipole';
  readonly position: Vector3;
  /** In A·m if electric, V·m if magnetic. */
  readonly moment: readonly [Amplitude, Amplitude, Amplitude];
}

/** A moment is a current times a length, so it shrinks with the model. */
export function placedMoment<S extends Omit<DipoleSource, 'type'>>(source: S, factor: number, offset: Vector3): S {
  const moment = three((i) => scale(toComplex(source.moment[i]), factor));
  return { ...source, position: shift(offset, source.position, factor), moment };
}

export const pointDipole: SourceKind<DipoleSource> = {
  emitters({ type, position, moment: written }) {
    const moment = three((i) => toComplex(written[i]));
    return [type === 'electric-dipole' ? electricDipole(position, moment) : { kind: 'magnetic', position, moment }];
  },
  outline: ({ position }) => [position],
  placed: placedMoment,
};
