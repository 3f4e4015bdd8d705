import { type Complex, complex } from '../../core/complex.ts';
import type { Vector3 } from '../../core/fields/box.ts';

/** A short straight piece of wire. */
export interface SegmentCurrent {
  readonly centre: Vector3;
  /** From its first end to its second, in metres. */
  readonly span: Vector3;
  readonly radius: number;
  /** A number for the junction at each end, shared by the ends that meet there; −1 on the ground. */
  readonly junctions: readonly [number, number];
  /** In amperes, at its centre. */
  readonly current: Complex;
}

const EULER = 0.5772156649;
/** Each pass cuts the error to a third or so. */
const PASSES = 40;

/**
 * (dI/ds)/k at both ends of each segment. NEC-2 prints a current only at the centre, but solves for
 * A + B·sin ks + C·cos ks. Its conditions give the rest back: at a junction the currents sum to zero, and each wire
 * holds charge in proportion to 1/(ln(2/ka) − γ); on the ground it holds none.
 */
export function endSlopes(segments: readonly SegmentCurrent[], k: number): [Complex, Complex][] {
  const ends = segments.flatMap(({ span, radius, junctions }) => {
    const half = (k * Math.hypot(...span)) / 2;
    // The output rounds a very thin wire's radius to zero.
    const share = 1 / (Math.log(2 / (k * Math.max(radius, 2.5e-5))) - EULER);
    const [whole, part] = [Math.tan(half), Math.tan(half / 2)];
    return junctions.map((at) => ({
      at,
      share,
      own: (whole + part) / 2,
      other: (whole - part) / 2,
      cap: (k * radius) / 2,
    }));
  });
  const members = new Map<number, number[]>();
  for (const [end, { at }] of ends.entries()) if (at >= 0) members.set(at, [...(members.get(at) ?? []), end]);
  const [re, im] = (['re', 'im'] as const).map((part) => {
    const slopes = new Float64Array(ends.length);
    for (let pass = 0; pass < PASSES; pass++) {
      for (const meeting of members.values()) {
        let inflow = 0;
        let weight = 0;
        for (const end of meeting) {
          const { share, own, other, cap } = ends[end];
          inflow += (end % 2 ? 1 : -1) * segments[end >> 1].current[part] + other * slopes[end ^ 1];
          // At a free end a little current flows on to the wire's cap.
          weight += share * (own + (meeting.length === 1 ? cap : 0));
        }
        for (const end of meeting) slopes[end] = (-ends[end].share * inflow) / weight;
      }
    }
    return slopes;
  });
  return segments.map((_, i) => [complex(re[2 * i], im[2 * i]), complex(re[2 * i + 1], im[2 * i + 1])]);
}
