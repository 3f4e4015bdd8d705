import type { Complex } from '../complex.ts';

/** A pair of short crossed dipoles, electric and magnetic, on the probe's axis and at right angles to it. */
export interface ProbeElement {
  /** Its distance behind the measurement sphere, away from the centre. */
  readonly offsetM: number;
  /** The weight of the tangential E. */
  readonly electric: Complex;
  /** The weight of the tangential Z0·H × r̂, which equals E for a wave that leaves the centre. */
  readonly magnetic: Complex;
}

/**
 * A dual-polarised first-order probe at one frequency. Elements on its axis can make any first-order pattern.
 * With S the weighted sum over the elements, its two ports give Sθ + leakage·Sφ and Sφ + leakage·Sθ.
 */
export interface Probe {
  readonly elements: readonly ProbeElement[];
  readonly leakage: Complex;
}

/** Reads the electric field at a point. */
export const IDEAL_PROBE: Probe = {
  elements: [{ offsetM: 0, electric: { re: 1, im: 0 }, magnetic: { re: 0, im: 0 } }],
  leakage: { re: 0, im: 0 },
};
