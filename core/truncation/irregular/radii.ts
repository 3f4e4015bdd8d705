// Samples at many radii are read from a few spheres. Without its factor exp(−jkr)/r a wave changes slowly with 1/r,
// so a polynomial through Chebyshev's nodes carries it from those spheres to each sample.
import { InputError } from '../../errors.ts';
import { rounded } from '../../units.ts';
import { radialFactors } from '../../waves/radial.ts';

/** One sphere, and the complex weight that it has in each sample. */
export interface Shell {
  readonly radiusM: number;
  readonly weights?: Float64Array;
}

const MOST_SHELLS = 32;

export function spanOf(values: Float64Array): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

function nodesOf(count: number, [inner, outer]: readonly number[]): number[] {
  const [middle, half] = [(1 / inner + 1 / outer) / 2, (1 / inner - 1 / outer) / 2];
  return Array.from({ length: count }, (_, i) => 1 / (middle + half * Math.cos((Math.PI * (i + 0.5)) / count)));
}

function weightOf(nodes: readonly number[], node: number, radiusM: number, k: number): [number, number] {
  let size = node / radiusM;
  for (const other of nodes) if (other !== node) size *= (1 / radiusM - 1 / other) / (1 / node - 1 / other);
  return [size * Math.cos(k * (node - radiusM)), size * Math.sin(k * (node - radiusM))];
}

/** The error of the highest order on the innermost sphere, where it is largest, over that wave's size. */
function errorOf(nodes: readonly number[], inner: number, k: number, order: number): number {
  const factorAt = (radiusM: number): Float64Array => radialFactors(order, k, radiusM).tm.subarray(2 * order);
  const [re, im] = factorAt(inner);
  let [offRe, offIm] = [re, im];
  for (const node of nodes) {
    const [[a, b], [c, d]] = [factorAt(node), weightOf(nodes, node, inner, k)];
    offRe -= a * c - b * d;
    offIm -= a * d + b * c;
  }
  return Math.hypot(offRe, offIm) / Math.hypot(re, im);
}

/** As few spheres as carry waves up to `order` to within `tolerance` of their size. */
export function shellsOf(radiiM: Float64Array, k: number, order: number, tolerance: number): Shell[] {
  const span = spanOf(radiiM);
  for (let count = 1; count <= MOST_SHELLS; count++) {
    const nodes = nodesOf(count, span);
    if (!(errorOf(nodes, span[0], k, order) <= tolerance)) continue;
    return nodes.map((node) => {
      const weights = new Float64Array(2 * radiiM.length);
      for (const [sample, radiusM] of radiiM.entries()) weights.set(weightOf(nodes, node, radiusM, k), 2 * sample);
      return { radiusM: node, weights };
    });
  }
  throw new InputError(
    `the samples lie from ${rounded(span[0])} to ${rounded(span[1])} m from the centre, which is too wide a span for a vehicle of this size at this frequency: check the column of radii, and leave out the nearest or the furthest samples`,
  );
}
