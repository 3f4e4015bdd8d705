// Integrals over θ of two waves of one m and a series in Legendre's polynomials. Every translation along z is one.
import { withArena } from '../kernels/linalg.ts';
import { gaussLegendre } from '../truncation/quadrature.ts';
import { angularFunctions, storeAngles } from './angular.ts';

/** Gauss's nodes in cosθ, from −1 to 1. */
export interface Nodes {
  readonly cosines: Float64Array;
  readonly weights: Float64Array;
}

export function gaussNodes(count: number): Nodes {
  const nodes = gaussLegendre(count);
  return {
    cosines: Float64Array.from(nodes, ({ x }) => 2 * x - 1),
    weights: Float64Array.from(nodes, ({ weight }) => 2 * weight),
  };
}

/** `a` and `b` of expansion.ts for one m ≥ 0: at index n, their values at the nodes. */
export function angularAt(
  { cosines }: Pick<Nodes, 'cosines'>,
  m: number,
  order: number,
): { a: Float64Array[]; b: Float64Array[] } {
  return withArena((arena) => {
    const functions = angularFunctions(arena, m, order, storeAngles(arena, Array.from(cosines, Math.acos)));
    const lowest = Math.max(1, m);
    const [a, b] = [functions.a, functions.b].map((stored) => {
      const { cols, re } = arena.fetch(stored);
      return Array.from({ length: order + 1 }, (_, n) =>
        cosines.map((_, i) => (n < lowest ? 0 : re[i * cols + n - lowest])),
      );
    });
    return { a, b };
  });
}

/** At index l: (2l + 1)·P(l) times the weight of each node. */
export function weightedLegendre({ cosines, weights }: Nodes, last: number): Float64Array[] {
  const p = [cosines.map(() => 1), cosines];
  for (let l = 2; l <= last; l++)
    p.push(cosines.map((x, i) => ((2 * l - 1) * x * p[l - 1][i] - (l - 1) * p[l - 2][i]) / l));
  return p.slice(0, last + 1).map((values, l) => values.map((value, i) => (2 * l + 1) * value * weights[i]));
}
