import type { Complex } from '../../../complex.ts';
import type { NearField } from '../../../fields/field.ts';

/** What is wrong: the gain of both ports or of one, or the two are swapped. */
export type FaultKind = 'both' | 'theta' | 'phi' | 'swap';
/** An arch with two sides covers φ under 180° with the near one, and the rest with the far one. */
export type Side = 'all' | 'near' | 'far';

export interface Place {
  readonly kind: FaultKind;
  readonly side: Side;
  /** Rows, both included. One probe gives several when the arch is tilted to oversample. */
  readonly first: number;
  readonly last: number;
}

/** A fault is mended by adding `amount` times its pattern to the data. */
export interface Fault extends Place {
  readonly amount: Complex;
}

export const isOnSide = (side: Side, phiDeg: number): boolean => side === 'all' || phiDeg < 180 === (side === 'near');

/** The pattern of a kind of fault in some samples: the ports that it scales, or what swapping them back would add. */
export function patternOf(kind: FaultKind, values: Float64Array): Float64Array {
  const pattern = values.slice();
  for (let at = 0; at < values.length; at++) {
    if (kind === 'swap') pattern[at] = values[at ^ 2] - values[at];
    else if (kind === (at & 2 ? 'theta' : 'phi')) pattern[at] = 0;
  }
  return pattern;
}

export function mended(near: NearField, faults: readonly Fault[]): NearField {
  const { phiDeg } = near.grid;
  const width = 4 * phiDeg.length;
  const values = near.values.slice();
  for (const { kind, side, first, last, amount } of faults) {
    const pattern = patternOf(kind, near.values.subarray(first * width, (last + 1) * width));
    for (let at = 0, to = first * width; at < pattern.length; at += 2, to += 2) {
      if (!isOnSide(side, phiDeg[(at % width) >> 2])) continue;
      values[to] += amount.re * pattern[at] - amount.im * pattern[at + 1];
      values[to + 1] += amount.re * pattern[at + 1] + amount.im * pattern[at];
    }
  }
  return { ...near, values };
}
