import { scale } from '../../core/complex.ts';
import { InputError } from '../../core/errors.ts';
import type { Vector3 } from '../../core/fields/box.ts';
import { checkLimit, WORK_LIMITS } from '../../core/limits.ts';
import { electricDipole, type PointDipole } from '../emitters.ts';
import { gaussRule } from '../quadrature.ts';
import { type Amplitude, phasor, shift, toComplex, UP, unit } from '../vector.ts';
import type { SourceKind } from './kind.ts';

/** A thin straight wire with a standing wave of current. */
export interface Wire {
  /** The feed. */
  readonly position: Vector3;
  /** Default: up. */
  readonly axis?: Vector3;
  /** From end to end, in metres. */
  readonly length: number;
  /** The largest current on the wire, in amperes. Default 1. */
  readonly current?: Amplitude;
}

/** A wire fed at its foot. It brings no ground plane: on a metal floor, the floor is one. */
export interface MonopoleSource extends Wire {
  readonly type: 'monopole';
}

export const axisOf = (wire: Wire): Vector3 => unit(wire.axis ?? UP, 'axis');

export function placedWire<S extends Wire>(wire: S, factor: number, offset: Vector3): S {
  return { ...wire, position: shift(offset, wire.position, factor), length: wire.length * factor };
}

/** Enough for the phase along a wire, and for a probe half a metre from it. */
export const nodesAlong = (lengthM: number, k: number): number => Math.ceil(0.7 * k * lengthM + 6 * lengthM) + 5;

/** One arm from the feed, with the current sin k(|reach| − |s|) along the axis. A negative reach runs against it. */
export function arm(wire: Wire, reachM: number, k: number): PointDipole[] {
  if (!(wire.length > 0)) throw new InputError(`length must be more than 0, not ${wire.length}`);
  const [axis, length] = [axisOf(wire), Math.abs(reachM)];
  const current = scale(toComplex(wire.current ?? 1), 1 / Math.sin(Math.min(k * length, Math.PI / 2)));
  checkLimit('the wire is', (k * wire.length) / (2 * Math.PI), WORK_LIMITS.wireLength, 'wavelengths long');
  return gaussRule(nodesAlong(length, k)).map(({ at, weight }) =>
    electricDipole(
      shift(wire.position, axis, at * reachM),
      phasor(axis, scale(current, weight * length * Math.sin(k * length * (1 - at)))),
    ),
  );
}

export const monopole: SourceKind<MonopoleSource> = {
  emitters: (wire, k) => arm(wire, wire.length, k),
  outline: (wire) => [wire.position, shift(wire.position, axisOf(wire), wire.length)],
  placed: placedWire,
};
