// Finds where the vehicle radiates from. A fit of least norm spreads its currents evenly; fitting again, with each
// element's variance taken from the currents around it, draws them together at the antennas.
import type { Box, Vector3 } from '../../core/fields/box.ts';
import { distance } from '../../core/fields/vectors.ts';
import type { ComplexMatrix } from '../../core/kernels/matrix.ts';
import { powers } from './columns.ts';
import type { Element } from './elements.ts';
import { CurrentPrior } from './prior.ts';

const PASSES = 3;
/** Under 1, so that weak regions fade instead of vanishing. */
const SHARPENING = 0.7;
/** In wavelengths. */
const NEIGHBOURHOOD = 0.4;
/** In wavelengths: under a half, so that the lattice can stand for any source within it. */
const LATTICE_STEP = 0.43;
const MOST_LATTICE_POINTS = 2000;
/** The variance that a free dipole starts with, against 1 for a wire of the body. */
const FREE_VARIANCE = 0.1;

/** Three crossed dipoles at each point. */
export function crossedDipoles(points: readonly Vector3[], lengthM: number): Element[] {
  const spans: Vector3[] = [
    [lengthM, 0, 0],
    [0, lengthM, 0],
    [0, 0, lengthM],
  ];
  return points.flatMap((centre) => spans.map((span) => ({ centre, span })));
}

/** Points that fill a box, to stand for antennas that the body's model lacks. */
export function lattice(box: Box, wavelengthM: number): Vector3[] {
  const sides = [0, 2, 4].map((at) => box[at + 1] - box[at]);
  for (let step = Math.min(LATTICE_STEP * wavelengthM, Math.max(...sides) / 12); ; step *= 1.05) {
    const counts = sides.map((side) => Math.max(1, Math.ceil(side / step)) + 1);
    if (counts[0] * counts[1] * counts[2] > MOST_LATTICE_POINTS) continue;
    const [xs, ys, zs] = counts.map((length, axis) =>
      Array.from({ length }, (_, i) => box[2 * axis] + (sides[axis] * i) / (length - 1)),
    );
    return xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Vector3 => [x, y, z])));
  }
}

/** The mean of `values` about each element, with a weight that falls to nothing at `radiusM`. */
function smoothed(elements: readonly Element[], values: Float64Array, radiusM: number): Float64Array {
  const [xs, ys, zs] = [0, 1, 2].map((axis) => Float64Array.from(elements, ({ centre }) => centre[axis] / radiusM));
  return values.map((_, i) => {
    let [sum, total] = [0, 0];
    for (let j = 0; j < values.length; j++) {
      const weight = 1 - (xs[i] - xs[j]) ** 2 - (ys[i] - ys[j]) ** 2 - (zs[i] - zs[j]) ** 2;
      if (weight <= 0) continue;
      sum += weight * values[j];
      total += weight;
    }
    return sum / total;
  });
}

export interface Located {
  /** For each element, how strongly its neighbourhood radiates, from nearly 0 up to 1. */
  readonly heat: Float64Array;
  readonly prior: CurrentPrior;
}

/** The first `wireCount` elements are the body's, and `response` gives the readings of each element. */
export function locate(
  elements: readonly Element[],
  wireCount: number,
  response: ComplexMatrix,
  field: ComplexMatrix,
  wavelengthM: number,
  noise: number,
): Located {
  const start = Float64Array.from(elements, (_, i) => (i < wireCount ? 1 : FREE_VARIANCE));
  // At long wavelengths a neighbourhood must still be a small part of the vehicle.
  const size = elements.reduce((most, { centre }) => Math.max(most, distance(centre, elements[0].centre)), 0);
  const radiusM = Math.min(NEIGHBOURHOOD * wavelengthM, size / 8);
  let heat: Float64Array = start;
  let prior = new CurrentPrior(response, start, noise);
  for (let pass = 0; pass < PASSES; pass++) {
    const local = smoothed(
      elements,
      powers(prior.currents(field)).map((power, i) => power / start[i]),
      radiusM,
    );
    const peak = local.reduce((most, power) => Math.max(most, power));
    heat = local.map((power) => (power / peak + 1e-6) ** SHARPENING);
    prior = new CurrentPrior(
      response,
      heat.map((share, i) => share * start[i]),
      noise,
    );
  }
  return { heat, prior };
}
