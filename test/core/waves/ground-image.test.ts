import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { applyGround } from '../../../core/grounds/image.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { wavesOverGround } from '../../../core/waves/ground-image.ts';
import { farFieldOf } from '../../../core/waves/synthesis.ts';
import { grids, randomWaves, relativeError, seeds } from './arbitraries.ts';

describe('waves over a ground', () => {
  const grounds = fc.constantFrom('asphalt', 'soil', 'pec', '15,0.02', 'asphalt:5cm/soil');
  const heights = fc.constantFrom(0, -0.4, -1.3);
  const frequencies = fc.constantFrom(100e6, 600e6);
  // The fixed grid comes up again and again, with other grounds: each must get a plan of its own.
  const skies = fc.oneof(
    fc.constant(regularGrid(10)),
    grids.filter(({ thetaDeg }) => thetaDeg[0] < 89),
  );

  it('agree with image theory on their pattern, though the grid lacks the mirror rows', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 30 }),
        skies,
        grounds,
        heights,
        frequencies,
        seeds,
        (order, grid, spec, wheelsZ, frequencyHz, seed) => {
          const [waves, ground] = [randomWaves(order, seed, frequencyHz), resolveGround(spec, frequencyHz)];
          const sky = grid.thetaDeg.filter((theta) => theta <= 90);
          const thetaDeg = [...new Set([...sky, ...sky.map((theta) => 180 - theta).reverse()])];
          const { values, ...expected } = applyGround(farFieldOf(waves, { ...grid, thetaDeg }), ground, wheelsZ);
          const { values: found, ...rest } = wavesOverGround(waves, ground, wheelsZ, grid);
          expect(rest).toEqual(expected);
          expect(relativeError(found, values)).toBeLessThan(1e-12);
        },
      ),
      { numRuns: 100 },
    );
  });

  it('need a frequency, a height and some sky', () => {
    const [ground, grid] = [resolveGround('asphalt', 1e8), regularGrid(10)];
    expect(() => wavesOverGround(randomWaves(2, 1), ground, 0, grid)).toThrow(/no frequency/);
    expect(() => wavesOverGround(randomWaves(2, 1, 1e8), ground, NaN, grid)).toThrow(/height of the wheels/);
    expect(() => wavesOverGround(randomWaves(2, 1, 1e8), ground, 0, { ...grid, thetaDeg: [100] })).toThrow(/0–90°/);
  });
});
