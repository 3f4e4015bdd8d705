import type { Vector3 } from '../../../core/fields/box.ts';
import { distance } from '../../../core/fields/vectors.ts';
import { lengthOf, type Segment } from '../model.ts';

/** As in NEC, ends are joined if they lie within this share of a segment's length. */
const JOINING = 1e-3;
/** A short segment beside a long one must not be swallowed by their junction. */
const MOST_OF_SHORTER = 0.1;
/** Ends are sorted along a direction in which no plane of a grid is likely to lie. */
const SWEEP: Vector3 = [0.8017, 0.4935, 0.3371];

/** For each end (2i is where segment i starts, and 2i + 1 where it ends), all the ends that meet there, itself too. */
export function findJunctions(segments: readonly Segment[]): (readonly number[])[] {
  const points = segments.flatMap(({ from, to }) => [from, to]);
  const lengths = segments.map(lengthOf);
  const along = points.map(([x, y, z]) => x * SWEEP[0] + y * SWEEP[1] + z * SWEEP[2]);
  const order = points.map((_, end) => end).sort((a, b) => along[a] - along[b]);
  const junctions = points.map((_, end) => [end]);
  const widest = JOINING * lengths.reduce((most, length) => Math.max(most, length), 0);
  for (const [rank, end] of order.entries()) {
    const reach = Math.min(widest, MOST_OF_SHORTER * lengths[end >> 1]);
    for (let next = rank + 1; next < order.length && along[order[next]] - along[end] <= reach; next++) {
      const other = order[next];
      if (junctions[other] === junctions[end]) continue;
      const pair = [lengths[end >> 1], lengths[other >> 1]];
      const tolerance = Math.min(JOINING * Math.max(...pair), MOST_OF_SHORTER * Math.min(...pair));
      if (distance(points[end], points[other]) > tolerance) continue;
      for (const joined of junctions[other]) {
        junctions[end].push(joined);
        junctions[joined] = junctions[end];
      }
    }
  }
  return junctions;
}
