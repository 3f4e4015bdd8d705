import fc from 'fast-check';
import { withArena } from '../../../core/kernels/linalg.ts';
import { seededRandom } from '../../../core/random.ts';
import { angularFunctions, storeAngles } from '../../../core/waves/angular.ts';
import { zeroWaves } from '../../../core/waves/expansion.ts';

export const seeds = fc.nat();

export function randomNumbers(length, seed, label = '') {
  return Float64Array.from({ length }, seededRandom(seed, label).normal);
}

export function randomValues(grid, seed) {
  return randomNumbers(4 * grid.thetaDeg.length * grid.phiDeg.length, seed, 'values');
}

export function randomWaves(order, seed, frequencyHz?) {
  const { length } = zeroWaves(order).te;
  return { frequencyHz, order, te: randomNumbers(length, seed, 'te'), tm: randomNumbers(length, seed, 'tm') };
}

export const numbersOf = ({ te, tm }) => Float64Array.from([...te, ...tm]);

export const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** The rms difference over the reference's rms. NaN, which passes no limit, if the lengths differ. */
export function relativeError(test, reference) {
  if (test.length !== reference.length) return NaN;
  const difference = test.map((value, at) => value - reference[at]);
  return Math.sqrt(dot(difference, difference) / (dot(reference, reference) || 1));
}

/** `start` is the first φ, as a fraction of a step. */
export const circle = (columns, start = 0) => Array.from({ length: columns }, (_, i) => (360 * (i + start)) / columns);

export function sphere(rows, columns, start = 0) {
  const thetaDeg = Array.from({ length: rows }, (_, row) => (180 * row) / (rows - 1));
  return { thetaDeg, phiDeg: circle(columns, start) };
}

const starts = fc.constantFrom(0, 0.5, 0.137);

/** An order, and a full sphere of any size that carries it: odd, even and prime, from the least that will do. */
export const carriedOrders = fc
  .tuple(fc.integer({ min: 1, max: 40 }), fc.nat(25), fc.nat(40), starts)
  .map(([order, rows, columns, start]) => ({ order, grid: sphere(order + 2 + rows, 2 * order + 1 + columns, start) }));

const ascending = (angles) => [...new Set(angles)].sort((a, b) => a - b);
const hundredths = (max) => fc.nat(100 * max).map((count) => count / 100);

const thetaAxes = fc.oneof(
  fc.integer({ min: 2, max: 40 }).map((rows) => sphere(rows, 1).thetaDeg),
  fc.integer({ min: 1, max: 36 }).map((rows) => sphere(37, 1).thetaDeg.slice(0, rows)),
  fc
    .array(fc.oneof(hundredths(180), fc.constantFrom(0, 30, 90, 150, 180)), { minLength: 1, maxLength: 20 })
    .map(ascending),
);

export const phiAxes = fc.oneof(
  fc.tuple(fc.integer({ min: 1, max: 50 }), starts).map(([columns, start]) => circle(columns, start)),
  fc.array(hundredths(359), { minLength: 1, maxLength: 12 }).map(ascending),
);

/** Whole, truncated or uneven in θ; all round, however coarsely, or uneven in φ. */
export const grids = fc.record({ thetaDeg: thetaAxes, phiDeg: phiAxes });

/** a, b and p of every order n at one θ. */
export const angularAt = (m, order, theta) =>
  withArena((arena) => {
    const { a, b, p } = angularFunctions(arena, m, order, storeAngles(arena, [theta]));
    return { a: arena.fetch(a).re, b: arena.fetch(b).re, p: arena.fetch(p).re };
  });
