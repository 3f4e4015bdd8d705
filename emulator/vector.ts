import { add, type Complex, complex, scale } from '../core/complex.ts';
import { DEG } from '../core/constants.ts';
import { InputError } from '../core/errors.ts';
import type { Vector3 } from '../core/fields/box.ts';

export type ComplexVector = readonly [Complex, Complex, Complex];
/** A real or complex number, as users may write it. */
export type Amplitude = number | Complex;
/** The images of x̂, ŷ and ẑ under a rotation. */
export type Frame = readonly [Vector3, Vector3, Vector3];

export const ORIGIN: Vector3 = [0, 0, 0];
export const UP: Vector3 = [0, 0, 1];

export const three = <T>(each: (axis: number) => T): [T, T, T] => [each(0), each(1), each(2)];
export const toComplex = (value: Amplitude): Complex => (typeof value === 'number' ? complex(value) : value);
export const dot = (a: Vector3, b: Vector3): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const stretch = (a: Vector3, factor: number): Vector3 => three((i) => a[i] * factor);
/** a + factor·b. */
export const shift = (a: Vector3, b: Vector3, factor = 1): Vector3 => three((i) => a[i] + factor * b[i]);
/** A real vector times a complex number. */
export const phasor = (a: Vector3, weight: Complex): ComplexVector => three((i) => scale(weight, a[i]));

export function cross(a: Vector3, b: ComplexVector): ComplexVector {
  return three((i) => add(scale(b[(i + 2) % 3], a[(i + 1) % 3]), scale(b[(i + 1) % 3], -a[(i + 2) % 3])));
}

/** `a` at length 1. `name` is its key, for the message. */
export function unit(a: Vector3, name: string): Vector3 {
  const length = Math.hypot(...a);
  if (!(length > 0 && Number.isFinite(length))) throw new InputError(`${name} must point somewhere, not [${a}]`);
  return stretch(a, 1 / length);
}

export function direction(thetaDeg: number, phiDeg: number): Vector3 {
  const [theta, phi] = [thetaDeg * DEG, phiDeg * DEG];
  return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
}

/** Right-handed turns about the range's x, then y, then z axis: roll, pitch and yaw. */
export function frameOf(rotationDeg: Vector3 = ORIGIN): Frame {
  return three((column) => {
    const image = three<number>((i) => (i === column ? 1 : 0));
    for (const [axis, angle] of rotationDeg.entries()) {
      const [i, j, cos, sin] = [(axis + 1) % 3, (axis + 2) % 3, Math.cos(angle * DEG), Math.sin(angle * DEG)];
      [image[i], image[j]] = [cos * image[i] - sin * image[j], sin * image[i] + cos * image[j]];
    }
    return image;
  });
}

export const turn = ([x, y, z]: Frame, a: Vector3): Vector3 => three((i) => a[0] * x[i] + a[1] * y[i] + a[2] * z[i]);
