import { shift } from '../vector.ts';
import type { SourceKind } from './kind.ts';
import { arm, axisOf, placedWire, type Wire } from './monopole.ts';

/** A wire fed at its centre. */
export interface WireDipoleSource extends Wire {
  readonly type: 'wire-dipole';
}

const SIDES = [-0.5, 0.5];

export const wireDipole: SourceKind<WireDipoleSource> = {
  emitters: (wire, k) => SIDES.flatMap((side) => arm(wire, side * wire.length, k)),
  outline: (wire) => SIDES.map((side) => shift(wire.position, axisOf(wire), side * wire.length)),
  placed: placedWire,
};
