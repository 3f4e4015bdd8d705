import { InputError } from '../errors.ts';
import type { Arena, Stored } from '../kernels/linalg.ts';
import { type Matrix, realMatrix } from '../kernels/matrix.ts';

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

/** How many orders n there are for this m. */
export function orderCount(m: number, order: number): number {
  return order - Math.max(1, m) + 1;
}

/** Each has one row a θ, and one column an order n from max(1, m). */
export interface AngularFunctions {
  /** c·m·P(n,m)/sinθ. */
  readonly a: Stored;
  /** c·dP(n,m)/dθ. */
  readonly b: Stored;
  /** c·P(n,m). */
  readonly p: Stored;
}

/** One row an angle: its cosine and its sine. */
export function anglesOf(thetaRad: readonly number[]): Matrix {
  const angles = realMatrix(thetaRad.length, 2);
  for (let row = 0; row < thetaRad.length; row++) {
    angles.re[2 * row] = Math.cos(thetaRad[row]);
    angles.re[2 * row + 1] = Math.sin(thetaRad[row]);
  }
  return angles;
}

/** Those, in an arena. */
export function storeAngles(arena: Arena, thetaRad: readonly number[]): Stored {
  return arena.store(anglesOf(thetaRad));
}

/** The θ dependence of the waves of one m ≥ 0, as expansion.ts defines it. For −m, `a` changes sign. */
export function angularFunctions(arena: Arena, m: number, order: number, angles: Stored): AngularFunctions {
  checkOrder(order);
  const { rows } = angles;
  const cols = Math.max(0, orderCount(m, order));
  const table = (): Stored => ({ rows, cols, re: arena.reserve(rows * cols), im: 0 });
  const functions = { a: table(), b: table(), p: table() };
  const { a, b, p } = functions;
  arena.kernels.angularFunctions(m, cols, rows, angles.re, a.re, b.re, p.re, arena.reserve(5 * cols));
  return functions;
}
