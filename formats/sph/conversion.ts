import { Z0 } from '../../core/constants.ts';
import { modeIndex, type SphericalWaves, zeroWaves } from '../../core/waves/expansion.ts';

/** Volts of one of our orthonormal waves for a unit Q of a .sph file, whose power is 4π·Σ|Q|² watts. */
const VOLTS_PER_Q = Math.sqrt(8 * Math.PI * Z0);

/** Real and imaginary parts of j^n. */
const POWERS_OF_J = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
] as const;

/** Stores factor·j^turns·conj(from). */
function turnConjugate(
  from: Float64Array,
  at: number,
  to: Float64Array,
  into: number,
  turns: number,
  factor: number,
): void {
  const [cos, sin] = POWERS_OF_J[turns & 3];
  to[into] = factor * (from[at] * cos + from[at + 1] * sin);
  to[into + 1] = factor * (from[at] * sin - from[at + 1] * cos);
}

const signOf = (m: number): number => (m > 0 && m % 2 === 1 ? -1 : 1);

/**
 * The file's Q1 and Q2 of (n, m), from `q[at]`, are for exp(−iωt). With s = (−1)^m for m > 0 and 1 otherwise,
 * te(n, −m) = √(8π·Z0)·s·j^(n+1)·conj(Q1) and tm(n, −m) = √(8π·Z0)·s·j^n·conj(Q2).
 */
export function setFromQ({ te, tm }: SphericalWaves, n: number, m: number, q: Float64Array, at: number): void {
  turnConjugate(q, at, te, modeIndex(n, -m), n + 1, signOf(m) * VOLTS_PER_Q);
  turnConjugate(q, at + 2, tm, modeIndex(n, -m), n, signOf(m) * VOLTS_PER_Q);
}

/** The inverse of `setFromQ`. */
export function getQ({ te, tm }: SphericalWaves, n: number, m: number, q: Float64Array, at: number): void {
  turnConjugate(te, modeIndex(n, -m), q, at, n + 1, signOf(m) / VOLTS_PER_Q);
  turnConjugate(tm, modeIndex(n, -m), q, at + 2, n, signOf(m) / VOLTS_PER_Q);
}

/** The waves whose far field is the complex conjugate. */
export function conjugateWaves(waves: SphericalWaves): SphericalWaves {
  const result = zeroWaves(waves.order, waves.frequencyHz);
  for (let n = 1; n <= waves.order; n++) {
    for (let m = -n; m <= n; m++) {
      turnConjugate(waves.te, modeIndex(n, m), result.te, modeIndex(n, -m), 0, 1);
      turnConjugate(waves.tm, modeIndex(n, m), result.tm, modeIndex(n, -m), 0, 1);
    }
  }
  return result;
}
