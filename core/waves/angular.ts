import { InputError } from '../errors.ts';

/** Recurrences start from sin^m θ, which underflows where it still matters once n nears 709·e ≈ 1,900. */
export const ORDER_LIMIT = 1500;

export function checkOrder(order: number): void {
  if (!Number.isInteger(order) || order < 0) {
    throw new InputError(`the order of the spherical waves must be a whole number, not ${order}`);
  }
  if (order > ORDER_LIMIT) {
    throw new InputError(`spherical waves of order ${order} are beyond the limit of ${ORDER_LIMIT}`);
  }
}

/** ε in cosθ·P(n,m) = ε(n+1,m)·P(n+1,m) + ε(n,m)·P(n−1,m). */
export function legendreCoupling(n: number, m: number): number {
  return Math.sqrt((n * n - m * m) / (4 * n * n - 1));
}

/** P(m,m)/sin^m θ. */
export function sectoralNorm(m: number): number {
  let square = 0.5;
  for (let i = 1; i <= m; i++) square *= (2 * i + 1) / (2 * i);
  return Math.sqrt(square);
}

/** Each is row-major: [θ index][n − max(1, m)]. */
export interface AngularFunctions {
  /** c·m·P(n,m)/sinθ. */
  readonly a: Float64Array;
  /** c·dP(n,m)/dθ. */
  readonly b: Float64Array;
  /** c·P(n,m). */
  readonly p: Float64Array;
}

/** The θ dependence of the waves of one m ≥ 0, as expansion.ts defines it. For −m, `a` changes sign. */
export function angularFunctions(m: number, order: number, thetaRad: ArrayLike<number>): AngularFunctions {
  checkOrder(order);
  const first = Math.max(1, m);
  const width = Math.max(0, order - first + 1);
  const [a, b, p] = [0, 1, 2].map(() => new Float64Array(thetaRad.length * width));
  const coupling = Float64Array.from({ length: width + 1 }, (_, i) => legendreCoupling(first + i, first));
  const norm = Float64Array.from({ length: width }, (_, i) => (2 * Math.PI * (first + i) * (first + i + 1)) ** -0.5);
  const start = sectoralNorm(first);
  for (let row = 0; row < thetaRad.length; row++) {
    const cosine = Math.cos(thetaRad[row]);
    const sine = Math.sin(thetaRad[row]);
    // The recurrence runs on q = P/sinθ, which is finite at the poles. m = 0 follows from m = 1.
    let q = start * sine ** (first - 1);
    let below = 0;
    for (let i = 0, at = row * width; i < width; i++, at++) {
      const n = first + i;
      const slope = norm[i] * (n * cosine * q - (2 * n + 1) * coupling[i] * below);
      if (m === 0) {
        const root = Math.sqrt(n * (n + 1));
        b[at] = -norm[i] * root * sine * q;
        // Legendre's equation: √(n(n+1))·P(n,0) = dP(n,1)/dθ + cotθ·P(n,1).
        p[at] = (slope + norm[i] * cosine * q) / root;
      } else {
        a[at] = norm[i] * m * q;
        b[at] = slope;
        p[at] = norm[i] * sine * q;
      }
      const above = (cosine * q - coupling[i] * below) / coupling[i + 1];
      below = q;
      q = above;
    }
  }
  return { a, b, p };
}
