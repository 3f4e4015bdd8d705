import { type Complex, complex, mul, scale } from '../core/complex.ts';
import { Z0 } from '../core/constants.ts';
import type { Vector3 } from '../core/fields/box.ts';
import type { SphericalWaves } from '../core/waves/expansion.ts';
import { type ComplexVector, type Frame, shift, three } from './vector.ts';

export interface PointDipole {
  readonly kind: 'electric' | 'magnetic';
  readonly position: Vector3;
  /** In V·m: an electric moment is held times Z0. */
  readonly moment: ComplexVector;
}

/** Spherical waves about `position`, with their own x, y and z along `frame`. */
export interface Multipole {
  readonly kind: 'multipole';
  readonly position: Vector3;
  readonly frame: Frame;
  readonly waves: SphericalWaves;
  readonly weight: Complex;
}

/** Every kind of source comes down to these two. */
export type Emitter = PointDipole | Multipole;

export const isDipole = (emitter: Emitter): emitter is PointDipole => emitter.kind !== 'multipole';
export const isMultipole = (emitter: Emitter): emitter is Multipole => emitter.kind === 'multipole';

/** `moment` in A·m. */
export function electricDipole(position: Vector3, moment: ComplexVector): PointDipole {
  return { kind: 'electric', position, moment: three((i) => scale(moment[i], Z0)) };
}

export function moved<T extends Emitter>(emitter: T, offset: Vector3): T {
  return { ...emitter, position: shift(emitter.position, offset) };
}

export function weighted<T extends Emitter>(emitter: T, weight: Complex): T {
  return isDipole(emitter)
    ? { ...emitter, moment: three((i) => mul(emitter.moment[i], weight)) }
    : { ...emitter, weight: mul((emitter as Multipole).weight, weight) };
}

/** The emitter whose E is this one's Z0·H. */
export function dual(emitter: Emitter): Emitter {
  if (emitter.kind === 'multipole') {
    // In the far field Z0·H = r̂ × E, which turns a TM wave into −1 times a TE wave, and TE into TM.
    const { waves } = emitter;
    return { ...emitter, waves: { ...waves, te: waves.tm.map((value) => -value), tm: waves.te } };
  }
  return emitter.kind === 'magnetic'
    ? { ...emitter, kind: 'electric' }
    : { ...weighted(emitter, complex(-1)), kind: 'magnetic' };
}
