import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { analyze, analyzeValues, maxOrder } from '../../../core/waves/analysis.ts';
import { modeIndex, powerByOrder, zeroWaves } from '../../../core/waves/expansion.ts';
import { nearFieldOf, synthesize } from '../../../core/waves/synthesis.ts';
import { carriedOrders, numbersOf, randomValues, randomWaves, relativeError, seeds, sphere } from './arbitraries.ts';

const wavesError = (test, reference) => relativeError(numbersOf(test), numbersOf(reference));
const roundTripError = (waves, grid) => wavesError(analyzeValues(synthesize(waves, grid), grid, waves.order), waves);

/** Each wave times the complex number `factor(m)`. */
function scaledByM(waves, factor) {
  const scaled = zeroWaves(waves.order);
  for (const kind of ['te', 'tm']) {
    for (let n = 1; n <= waves.order; n++) {
      for (let m = -n; m <= n; m++) {
        const [at, [re, im]] = [modeIndex(n, m), factor(m)];
        scaled[kind][at] = waves[kind][at] * re - waves[kind][at + 1] * im;
        scaled[kind][at + 1] = waves[kind][at] * im + waves[kind][at + 1] * re;
      }
    }
  }
  return scaled;
}

describe('analysis', () => {
  it('undoes synthesis on any sphere that carries the order', () => {
    fc.assert(
      fc.property(carriedOrders, seeds, ({ order, grid }, seed) => {
        expect(roundTripError(randomWaves(order, seed), grid)).toBeLessThan(1e-13);
      }),
      { numRuns: 100 },
    );
  });

  it.each([
    ['1°', 179, regularGrid(1)],
    ['0.5°', 359, regularGrid(0.5)],
    ['a step that no decimal writes', 178, regularGrid(180 / 179)],
    ['prime counts of steps', 100, sphere(102, 211, 0.5)],
    ['the smallest sphere', 1, sphere(3, 3)],
  ])('undoes synthesis at the highest order of %s', (_, order, grid) => {
    expect(maxOrder(grid)).toBe(order);
    expect(roundTripError(randomWaves(order, 1), grid)).toBeLessThan(1e-12);
  });

  it('takes the low orders of a field that has higher ones, with no leak from those', () => {
    fc.assert(
      fc.property(carriedOrders, fc.nat(), seeds, ({ order, grid }, pick, seed) => {
        const waves = randomWaves(order, seed);
        const low = analyzeValues(synthesize(waves, grid), grid, 1 + (pick % order));
        const { length } = low.te;
        expect(wavesError(low, { te: waves.te.slice(0, length), tm: waves.tm.slice(0, length) })).toBeLessThan(1e-12);
      }),
    );
  });

  it('lets a coarse φ step limit m and not n', () => {
    const waves = scaledByM(randomWaves(30, 1), (m) => [Math.abs(m) <= 3 ? 1 : 0, 0]);
    expect(roundTripError(waves, sphere(32, 8))).toBeLessThan(1e-13);
  });

  it('conserves power', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 8 }), seeds, (order, seed) => {
        const grid = sphere(1441, 2 * order + 1);
        const values = synthesize(randomWaves(order, seed), grid);
        const step = Math.PI / 1440;
        // Simpson's rule in θ.
        const integral = values.reduce((sum, value, at) => {
          const row = Math.floor(at / 4 / grid.phiDeg.length);
          return sum + value ** 2 * Math.sin(row * step) * (row & 1 ? 4 : 2);
        }, 0);
        const power = powerByOrder(analyzeValues(values, grid, order)).reduce((sum, part) => sum + part);
        expect((((integral * step) / 3) * 2 * Math.PI) / grid.phiDeg.length / power).toBeCloseTo(1, 8);
      }),
      { numRuns: 10 },
    );
  });

  it('is linear, also on samples that no waves fit', () => {
    fc.assert(
      fc.property(carriedOrders, seeds, ({ order, grid }, seed) => {
        const mix = (x, y) => x.map((value, at) => 2 * value - 7 * y[at]);
        const found = (values) => numbersOf(analyzeValues(values, grid, order));
        const [x, y] = [randomValues(grid, seed), randomValues(grid, seed + 1)];
        expect(relativeError(found(mix(x, y)), mix(found(x), found(y)))).toBeLessThan(1e-13);
      }),
    );
  });

  it('turns each wave by exp(−jmα) when the field turns about z by α', () => {
    fc.assert(
      fc.property(carriedOrders, fc.nat(), seeds, ({ order, grid }, steps, seed) => {
        const columns = grid.phiDeg.length;
        const [width, shift] = [4 * columns, steps % columns];
        const values = randomValues(grid, seed);
        const turned = values.map((_, at) => values[at - (at % width) + ((at + width - 4 * shift) % width)]);
        const angle = (2 * Math.PI * shift) / columns;
        const expected = scaledByM(analyzeValues(values, grid, order), (m) => [
          Math.cos(m * angle),
          -Math.sin(m * angle),
        ]);
        expect(wavesError(analyzeValues(turned, grid, order), expected)).toBeLessThan(1e-12);
      }),
    );
  });

  it('undoes the near field at any radius that the waves reach', () => {
    fc.assert(
      fc.property(carriedOrders, fc.integer({ min: 4, max: 1000 }), seeds, ({ order, grid }, radiusM, seed) => {
        const waves = randomWaves(order, seed, 600e6);
        expect(wavesError(analyze(nearFieldOf(waves, grid, radiusM), order), waves)).toBeLessThan(1e-12);
      }),
    );
  });

  it('refuses what it cannot analyse, and says why', () => {
    const near = (grid, rest) => ({ kind: 'near-field', grid, values: randomValues(grid, 1), ...rest });
    const whole = regularGrid(10);
    expect(() => analyze(near(regularGrid(10, 110), { frequencyHz: 1e8, radiusM: 4 }))).toThrow(/full sphere/);
    expect(() => analyze(near(whole, { frequencyHz: 1e8, radiusM: 4 }), 18)).toThrow(/up to 17, not 18/);
    expect(() => analyze(near(whole, { radiusM: 4 }))).toThrow(/no frequency/);
    expect(() => analyze(near(whole, { frequencyHz: 1e8 }))).toThrow(/no radius/);
    expect(() => analyze(near(whole, { frequencyHz: 1e8, radiusM: 0 }))).toThrow(/more than 0/);
    expect(() => nearFieldOf(randomWaves(200, 1, 1e6), whole, 0.1)).toThrow(/overflows/);
  });
});
