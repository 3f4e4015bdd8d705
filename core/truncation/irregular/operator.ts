import type { RadialFactors } from '../../waves/radial.ts';

/** A linear map with its adjoint. */
export interface Operator<From, To> {
  apply(from: From): To;
  adjoint(to: To): From;
}

/** `first`, and then `second`. */
export function chain<A, B, C>(first: Operator<A, B>, second: Operator<B, C>): Operator<A, C> {
  return { apply: (a) => second.apply(first.apply(a)), adjoint: (c) => first.adjoint(second.adjoint(c)) };
}

export function squaredLength(vector: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < vector.length; at++) sum += vector[at] * vector[at];
  return sum;
}

/** Adds `factor`·`from` to `sum`, and gives that. */
export function addTo(sum: Float64Array, from: Float64Array, factor = 1): Float64Array {
  for (let at = 0; at < sum.length; at++) sum[at] += factor * from[at];
  return sum;
}

/** Each complex number of a vector times its own real factor. */
export function scaledEach(vector: Float64Array, factors: Float64Array): Float64Array {
  const scaled = new Float64Array(vector.length);
  for (let at = 0; at < vector.length; at++) scaled[at] = vector[at] * factors[at >> 1];
  return scaled;
}

/** The factors of the adjoint. */
export function conjugateFactors({ te, tm }: RadialFactors): RadialFactors {
  const conjugate = (factors: Float64Array): Float64Array => factors.map((part, at) => (at & 1 ? -part : part));
  return { te: conjugate(te), tm: conjugate(tm) };
}

export const sumOf = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);
