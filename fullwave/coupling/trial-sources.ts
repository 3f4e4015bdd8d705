import type { Box, Vector3 } from '../../core/fields/box.ts';
import { distance, norm, times } from '../../core/fields/vectors.ts';
import type { Element } from './elements.ts';
import { crossedDipoles } from './locate.ts';

/** Ways to excite the body, some mixture of which is to stand for the unknown antenna. */
export interface TrialSources {
  /** Wires that take a voltage, as under an antenna's foot. */
  readonly fedWires: readonly number[];
  /** Dipoles beside the body. */
  readonly dipoles: readonly Element[];
}

const FED_WIRES = 40;
const DIPOLE_POINTS = 20;
/** Each dipole makes the solver print three lines a wire, so a very large body gets fewer. */
const MOST_POINTS_TIMES_WIRES = 150_000;
/** Dipoles are tried round this many of the hottest elements. */
const SEEDS = 60;
const NEIGHBOURS = [-1, 0, 1].flatMap((x) => [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => [x, y, z])));

const hottest = (heat: ArrayLike<number>, count: number): number[] =>
  Array.from(heat, (_, i) => i)
    .sort((a, b) => heat[b] - heat[a])
    .slice(0, count);

/** Puts them where the vehicle radiates most. The first `wireCount` elements are the body's; dipoles stay within `box`. */
export function placeTrialSources(
  elements: readonly Element[],
  wireCount: number,
  heat: Float64Array,
  box: Box,
  wavelengthM: number,
): TrialSources {
  const wires = elements.slice(0, wireCount);
  const step = Math.min(wavelengthM / 5, Math.max(box[1] - box[0], box[3] - box[2], box[5] - box[4]) / 12);
  const places = new Map<string, Vector3>();
  for (const seed of hottest(heat, SEEDS)) {
    for (const shift of NEIGHBOURS) {
      const [i, j, k] = elements[seed].centre.map((part, axis) => Math.round(part / step) + shift[axis]);
      places.set(`${i} ${j} ${k}`, times([i, j, k], step));
    }
  }
  const inBox = (point: Vector3): boolean =>
    point[2] >= box[4] &&
    point.every((part, axis) => part > box[2 * axis] - step / 2 && part < box[2 * axis + 1] + step / 2);
  // The solver takes the field at a wire's centre for the whole wire, which fails for a source right beside it.
  const isClear = (point: Vector3): boolean =>
    wires.every(({ centre, span }) => distance(point, centre) > 0.45 * norm(span));
  const points = [...places.values()].filter((point) => inBox(point) && isClear(point));
  const heatAt = (point: Vector3): number => {
    const weights = elements.map(({ centre }) => Math.exp(-4 * (distance(point, centre) / step) ** 2) + 1e-300);
    return (
      weights.reduce((total, weight, i) => total + weight * heat[i], 0) /
      weights.reduce((total, weight) => total + weight)
    );
  };
  const count = Math.min(DIPOLE_POINTS, Math.floor(MOST_POINTS_TIMES_WIRES / wireCount));
  const chosen = hottest(points.map(heatAt), count).map((i) => points[i]);
  return {
    fedWires: hottest(heat.subarray(0, wireCount), FED_WIRES),
    dipoles: crossedDipoles(chosen, norm(elements[wireCount].span)),
  };
}
