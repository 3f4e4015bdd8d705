// Conjugate gradients in Lanczos's form, with the basis kept orthogonal. A hole in a scan gives the matrix a few tiny
// eigenvalues, which plain conjugate gradients find again and again; here each costs one step.
import { hermitianEigen } from '../../kernels/eigen.ts';
import { realMatrix } from '../../kernels/matrix.ts';
import { addTo, squaredLength } from './operator.ts';

/** How far the solution of M·u = start has come. */
export interface Progress {
  readonly steps: number;
  /** |start − M·u|². */
  readonly residual: number;
  /** startᴴ·u, by which a least-squares misfit has fallen. */
  readonly gain: number;
}

/** The space that the steps spanned. */
export interface Krylov extends Progress {
  readonly converged: boolean;
  /** The least eigenvalue of M that was found. */
  readonly least: number;
  /** f(M)·start. With f = 1/x it is the solution. */
  applied(f: (eigenvalue: number) => number): Float64Array;
}

/** The basis may hold this many numbers. */
const MOST_NUMBERS = 5e7;
const MOST_STEPS = 500;

function removeComponent(vector: Float64Array, unit: Float64Array): number {
  let re = 0;
  let im = 0;
  for (let at = 0; at < unit.length; at += 2) {
    re += unit[at] * vector[at] + unit[at + 1] * vector[at + 1];
    im += unit[at] * vector[at + 1] - unit[at + 1] * vector[at];
  }
  for (let at = 0; at < unit.length; at += 2) {
    vector[at] -= re * unit[at] - im * unit[at + 1];
    vector[at + 1] -= re * unit[at + 1] + im * unit[at];
  }
  return re;
}

/** Steps with a Hermitian, positive definite M on complex vectors, until `enough` says so. */
export function lanczos(
  multiply: (vector: Float64Array) => Float64Array,
  start: Float64Array,
  enough: (progress: Progress) => boolean,
): Krylov {
  const size = Math.sqrt(squaredLength(start));
  const mostSteps = Math.min(MOST_STEPS, Math.ceil(MOST_NUMBERS / start.length));
  const [basis, diagonal, beside]: [Float64Array[], number[], number[]] = [[], [], []];
  let [next, length, pivot] = [start, size, 1];
  let progress: Progress = { steps: 0, residual: size ** 2, gain: 0 };
  const done = (): boolean => progress.residual <= 1e-28 * size ** 2 || enough(progress);
  while (!done() && basis.length < mostSteps) {
    const unit = addTo(new Float64Array(start.length), next, 1 / length);
    next = multiply(unit);
    const own = removeComponent(next, unit);
    for (let i = basis.length - 1; i >= 0; i--) removeComponent(next, basis[i]);
    pivot = basis.length ? own - length ** 2 / pivot : own;
    if (basis.length) beside.push(length);
    basis.push(unit);
    diagonal.push(own);
    length = Math.sqrt(squaredLength(next));
    const { residual, gain } = progress;
    progress = { steps: basis.length, residual: residual * (length / pivot) ** 2, gain: gain + residual / pivot };
  }
  const { steps } = progress;
  if (steps === 0) return { ...progress, converged: true, least: 1, applied: () => new Float64Array(start.length) };
  const tridiagonal = realMatrix(steps, steps);
  for (const [i, value] of diagonal.entries()) tridiagonal.re[i * steps + i] = value;
  for (const [i, value] of beside.entries()) tridiagonal.re[(i + 1) * steps + i] = value;
  const { values, vectors } = hermitianEigen(tridiagonal);
  const eigenvalues = values.map((value) => Math.max(value, 1e-15 * values[0]));
  return {
    ...progress,
    converged: done(),
    least: eigenvalues[steps - 1],
    applied(f) {
      const weights = eigenvalues.map((value, j) => size * f(value) * vectors.re[j]);
      const result = new Float64Array(start.length);
      for (const [i, unit] of basis.entries()) {
        const amount = weights.reduce((sum, weight, j) => sum + weight * vectors.re[i * steps + j], 0);
        addTo(result, unit, amount);
      }
      return result;
    },
  };
}
