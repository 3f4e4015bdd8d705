import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEG } from '../../../core/constants.ts';
import { InputError } from '../../../core/errors.ts';
import { withHarmonics } from '../../../core/kernels/harmonics.ts';
import { dropIdlePlans } from '../../../core/plan-cache.ts';
import { analyzeValues } from '../../../core/waves/analysis.ts';
import { ORDER_LIMIT } from '../../../core/waves/angular.ts';
import { modeIndex, zeroWaves } from '../../../core/waves/expansion.ts';
import { adjointSynthesize, synthesize } from '../../../core/waves/synthesis.ts';
import {
  angularAt,
  carriedOrders,
  dot,
  grids,
  numbersOf,
  randomValues,
  randomWaves,
  relativeError,
  seeds,
  sphere,
} from './arbitraries.ts';

const orders = fc.integer({ min: 1, max: 30 });

/** The sum of expansion.ts as it is written, wave by wave, over the given m. */
function definition({ order, te, tm }, grid, ms) {
  const values = new Float64Array(4 * grid.thetaDeg.length * grid.phiDeg.length);
  for (const m of ms) {
    const first = Math.max(1, Math.abs(m));
    for (const [row, theta] of grid.thetaDeg.entries()) {
      const { a, b } = angularAt(Math.abs(m), order, theta * DEG);
      const sums = [0, 0, 0, 0];
      for (let n = first; n <= order; n++) {
        const [at, signed, slope] = [modeIndex(n, m), Math.sign(m) * a[n - first], b[n - first]];
        sums[0] += slope * tm[at] - signed * te[at + 1];
        sums[1] += slope * tm[at + 1] + signed * te[at];
        sums[2] -= slope * te[at] + signed * tm[at + 1];
        sums[3] -= slope * te[at + 1] - signed * tm[at];
      }
      for (const [column, phi] of grid.phiDeg.entries()) {
        const [cosine, sine] = [Math.cos(m * phi * DEG), Math.sin(m * phi * DEG)];
        for (const part of [0, 2]) {
          const at = 4 * (row * grid.phiDeg.length + column) + part;
          values[at] += sums[part] * cosine - sums[part + 1] * sine;
          values[at + 1] += sums[part] * sine + sums[part + 1] * cosine;
        }
      }
    }
  }
  return values;
}

describe('synthesis', () => {
  it('is the sum that defines the waves, on any grid', () => {
    fc.assert(
      fc.property(orders, grids, seeds, (order, grid, seed) => {
        const waves = randomWaves(order, seed);
        const ms = Array.from({ length: 2 * order + 1 }, (_, i) => i - order);
        expect(relativeError(synthesize(waves, grid), definition(waves, grid, ms))).toBeLessThan(1e-12);
      }),
      { numRuns: 60 },
    );
  });

  it('leaves out nothing that counts near the poles, up to the highest order', () => {
    const ms = [0, 1, -2, 40, -250, 552, -700, 1499];
    const waves = zeroWaves(ORDER_LIMIT);
    for (const m of ms) {
      for (let n = Math.max(1, Math.abs(m)); n <= ORDER_LIMIT; n++) {
        waves.te[modeIndex(n, m)] = Math.sin(n * n);
        waves.tm[modeIndex(n, m) + 1] = Math.cos(n * n);
      }
    }
    const grid = { thetaDeg: Array.from({ length: 46 }, (_, row) => 2 * row), phiDeg: [17] };
    expect(relativeError(synthesize(waves, grid), definition(waves, grid, ms))).toBeLessThan(1e-10);
  });

  it('gives TM(1,0) the pattern of a short dipole along z, with unit power', () => {
    const waves = zeroWaves(1);
    waves.tm[modeIndex(1, 0)] = 1;
    const grid = { thetaDeg: [0, 30, 90, 135], phiDeg: [77] };
    const expected = grid.thetaDeg.flatMap((theta) => [-Math.sqrt(3 / (8 * Math.PI)) * Math.sin(theta * DEG), 0, 0, 0]);
    expect(relativeError(synthesize(waves, grid), expected)).toBeLessThan(1e-15);
  });

  it('is linear over complex numbers', () => {
    const timesJ = (numbers) => numbers.map((_, at) => (at & 1 ? numbers[at - 1] : -numbers[at + 1]));
    const mix = (x, y) => timesJ(y).map((value, at) => 3 * x[at] - 0.5 * value);
    fc.assert(
      fc.property(orders, grids, seeds, (order, grid, seed) => {
        const [x, y] = [randomWaves(order, seed), randomWaves(order, seed + 1)];
        const mixed = synthesize({ order, te: mix(x.te, y.te), tm: mix(x.tm, y.tm) }, grid);
        expect(relativeError(mixed, mix(synthesize(x, grid), synthesize(y, grid)))).toBeLessThan(1e-12);
      }),
    );
  });

  it('has the adjoint that it says, on any grid', () => {
    fc.assert(
      fc.property(orders, grids, seeds, (order, grid, seed) => {
        const [waves, values] = [randomWaves(order, seed), randomValues(grid, seed)];
        const field = synthesize(waves, grid);
        const gap = dot(field, values) - dot(numbersOf(waves), numbersOf(adjointSynthesize(values, grid, order)));
        expect(Math.abs(gap)).toBeLessThan(1e-13 * Math.sqrt(dot(field, field) * dot(values, values)));
      }),
      { numRuns: 60 },
    );
  });

  it('gives the same bits whatever plans are cached and whatever the arena held', () => {
    fc.assert(
      fc.property(carriedOrders, grids, seeds, ({ order, grid }, other, seed) => {
        const [waves, values] = [randomWaves(order, seed), randomValues(grid, seed)];
        const jobs = [
          () => synthesize(waves, other),
          () => numbersOf(analyzeValues(values, grid, order)),
          () => numbersOf(adjointSynthesize(randomValues(other, seed), other, order)),
        ];
        for (const job of jobs) {
          job();
          const warm = job();
          dropIdlePlans();
          dropIdlePlans();
          withHarmonics((arena) => arena.doubles.fill(NaN, 0, 2 ** 18));
          expect(relativeError(job(), warm)).toBe(0);
        }
      }),
    );
  });

  it('gives no field for no waves', () => {
    expect(synthesize(zeroWaves(0), sphere(3, 4))).toEqual(new Float64Array(48));
  });

  it('refuses waves that are cut short, or of an impossible order', () => {
    const grid = sphere(5, 8);
    expect(() => synthesize({ ...zeroWaves(2), order: 3 }, grid)).toThrow(/order 3 need 30 numbers/);
    expect(() => synthesize({ ...zeroWaves(2), order: 1.5 }, grid)).toThrow(InputError);
    expect(() => adjointSynthesize(randomValues(grid, 1), grid, ORDER_LIMIT + 1)).toThrow(/beyond the limit/);
  });
});
