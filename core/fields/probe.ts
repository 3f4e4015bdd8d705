import type { Complex } from '../complex.ts';
import type { SphericalWaves } from '../waves/expansion.ts';
import type { FarField } from './field.ts';

/** A pair of short crossed dipoles, electric and magnetic, on the probe's axis and at right angles to it. */
export interface ProbeElement {
  /** Its distance behind the measurement sphere, away from the centre. */
  readonly offsetM: number;
  /** The weight of the tangential E. */
  readonly electric: Complex;
  /** The weight of the tangential Z0·H × r̂, which equals E for a wave that leaves the centre. */
  readonly magnetic: Complex;
}

/** What a port would radiate, in the probe's own axes: it looks along +z from the origin, and x is along θ̂. */
export type ProbePattern = FarField | SphericalWaves;

/**
 * A dual-polarised probe at one frequency. Elements on its axis can make any first-order pattern.
 * With S the weighted sum over the elements, its two ports give Sθ + leakage·Sφ and Sφ + leakage·Sθ.
 */
export interface Probe {
  readonly elements: readonly ProbeElement[];
  readonly leakage: Complex;
  /**
   * A probe of any order: the patterns of both ports, or of one if the other is that turned by 90°. `elements` then only
   * stand in for it, and the nearer they come the quicker it is corrected for.
   */
  readonly patterns?: readonly ProbePattern[];
}

/** Reads the electric field at a point. */
export const IDEAL_PROBE: Probe = {
  elements: [{ offsetM: 0, electric: { re: 1, im: 0 }, magnetic: { re: 0, im: 0 } }],
  leakage: { re: 0, im: 0 },
};

/** Each port of each sample plus `leakage` times the other. */
export function withLeakage(values: Float64Array, { re, im }: Complex): Float64Array {
  if (re === 0 && im === 0) return values;
  return values.map((own, at) => own + re * values[at ^ 2] + (at & 1 ? im : -im) * values[at ^ 3]);
}
