// The currents of NEC-2's method. On each segment the current is A + B·sin ks + C·cos ks, with s from its centre. A
// basis function stands on one segment and dies away, with its slope, across each neighbour.
import { lengthOf, type Segment } from '../model.ts';

/** The pieces of function i are those from `starts[i]` up to `starts[i + 1]`. */
export interface Basis {
  readonly starts: Int32Array;
  /** The segment that each piece lies on. */
  readonly on: Int32Array;
  /** A, B and C of each piece. */
  readonly terms: Float64Array;
}

const EULER = 0.5772156649;

/** At a junction, wires share the charge in proportion to this (Wu and King). */
const chargeShare = (ka: number): number => 1 / (Math.log(2 / ka) - EULER);

/** J1(ka)/J0(ka): a little current flows on to the cap of a free end. */
const capFlow = (ka: number): number => ((ka / 2) * (1 - (ka * ka) / 8)) / (1 - (ka * ka) / 4);

/** One function a segment, which is 1 at that segment's centre. */
export function buildBasis(segments: readonly Segment[], junctions: readonly (readonly number[])[], k: number): Basis {
  const halves = segments.map((segment) => (k * lengthOf(segment)) / 2);
  const shares = segments.map(({ radiusM }) => chargeShare(k * radiusM));
  const [starts, on, terms]: number[][] = [[0], [], []];
  for (const [i, { radiusM }] of segments.entries()) {
    const neighbours = [2 * i, 2 * i + 1].map((end) => junctions[end].filter((other) => other !== end));
    // At each end, the current is this many times its slope inwards over k.
    const [before, after] = neighbours.map((ends) =>
      ends.length === 0
        ? capFlow(k * radiusM)
        : ends.reduce((sum, end) => sum + shares[end >> 1] * Math.tan(halves[end >> 1]), 0) / shares[i],
    );
    const [sin, cos, versine] = [Math.sin(halves[i]), Math.cos(halves[i]), 2 * Math.sin(halves[i] / 2) ** 2];
    // With A = 1 − C, each end asks for ±B·odd − C·even = −1.
    const [odd0, odd1] = [sin + before * cos, sin + after * cos];
    const [even0, even1] = [versine + before * sin, versine + after * sin];
    const determinant = odd0 * even1 + odd1 * even0;
    const [b, c] = [(even1 - even0) / determinant, (odd0 + odd1) / determinant];
    on.push(i);
    terms.push(1 - c, b, c);
    for (const [side, ends] of neighbours.entries()) {
      const slope = b * cos + (side ? -c : c) * sin;
      for (const end of ends) {
        // size·(1 − cos kt), with t from the neighbour's far end.
        const [j, towards] = [end >> 1, end & 1 ? 1 : -1];
        const size = (towards * slope * shares[j]) / shares[i] / Math.sin(2 * halves[j]);
        on.push(j);
        terms.push(size, towards * size * Math.sin(halves[j]), -size * Math.cos(halves[j]));
      }
    }
    starts.push(on.length);
  }
  return { starts: Int32Array.from(starts), on: Int32Array.from(on), terms: Float64Array.from(terms) };
}
