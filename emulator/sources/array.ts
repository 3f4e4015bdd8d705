import { mul, polar } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { moved, weighted } from '../emitters.ts';
import { type Amplitude, direction, dot, ORIGIN, shift, stretch, toComplex } from '../vector.ts';
import type { SourceKind } from './kind.ts';

/** Copies of one element that do not couple. */
export interface ArrayOf<Element> {
  readonly type: 'array';
  readonly position: Vector3;
  /** Its own position is taken from each copy's place. */
  readonly element: Element;
  /** Each copy's place, from `position`. */
  readonly offsets: readonly Vector3[];
  /** One for each copy. Default: all 1. */
  readonly weights?: readonly Amplitude[];
  /** θ and φ in degrees: the direction in which added phases bring the copies into step. */
  readonly steer?: readonly [number, number];
}

/** The offsets of a rectangular lattice about its centre, x running fastest. */
export function lattice([nx, ny, nz]: Vector3, [dx, dy, dz]: Vector3): Vector3[] {
  return Array.from({ length: nx * ny * nz }, (_, i) => [
    ((i % nx) - (nx - 1) / 2) * dx,
    ((Math.floor(i / nx) % ny) - (ny - 1) / 2) * dy,
    (Math.floor(i / (nx * ny)) - (nz - 1) / 2) * dz,
  ]);
}

export function arrayOf<Element>(kind: SourceKind<Element>): SourceKind<ArrayOf<Element>> {
  return {
    emitters({ position, element, offsets, weights, steer }, k) {
      if (weights && weights.length !== offsets.length) {
        throw new InputError(`weights has ${weights.length} entries for ${offsets.length} elements`);
      }
      const parts = kind.emitters(element, k);
      const aim = steer ? direction(...steer) : ORIGIN;
      return offsets.flatMap((offset, i) => {
        const weight = mul(toComplex(weights?.[i] ?? 1), polar(1, -k * dot(aim, offset)));
        return parts.map((part) => weighted(moved(part, shift(position, offset)), weight));
      });
    },
    outline({ position, element, offsets }) {
      const points = kind.outline(element);
      return offsets.flatMap((offset) => points.map((point) => shift(shift(position, offset), point)));
    },
    placed: (array, scale, offset) => ({
      ...array,
      position: shift(offset, array.position, scale),
      element: kind.placed(array.element, scale, ORIGIN),
      offsets: array.offsets.map((each) => stretch(each, scale)),
    }),
  };
}
