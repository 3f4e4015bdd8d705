// Against the emulator's closed forms, which use no spherical waves.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DEG, wavenumber } from '../../../core/constants.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { analyze } from '../../../core/waves/analysis.ts';
import { farFieldOf, nearFieldOf } from '../../../core/waves/synthesis.ts';
import { exactFarField } from '../../../emulator/far-field.ts';
import { emulateNearField } from '../../../emulator/near-field.ts';
import { dipoleCloud } from '../../../emulator/sources/cloud.ts';
import { grids, relativeError, seeds } from './arbitraries.ts';

const CAR = [-2.25, 2.25, -0.9, 0.9, -0.2, 1];
const SPHERE = regularGrid(2);
const frequencies = fc.integer({ min: 30, max: 900 }).map((megahertz) => megahertz * 1e6);

/** The length of the complex difference, so phase counts. */
const errorDb = (test, reference) => 20 * Math.log10(relativeError(test, reference));

function wavesOf(sources, frequencyHz, grid = SPHERE) {
  return analyze(emulateNearField({ sources, frequencyHz, radiusM: 4, grid }));
}

describe('the waves of dipoles in a car, from their near field on a full sphere', () => {
  it('give the far field to −100 dB, on any grid', () => {
    fc.assert(
      fc.property(frequencies, grids, seeds, (frequencyHz, grid, seed) => {
        const sources = dipoleCloud(CAR, 4, seed);
        const { values } = farFieldOf(wavesOf(sources, frequencyHz), grid);
        expect(errorDb(values, exactFarField({ sources, frequencyHz, grid }).values)).toBeLessThan(-100);
      }),
    );
  });

  it.each([
    [1e6, 1],
    [2.6e9, 1],
    [5.9e9, 0.5],
  ])('give the far field to −100 dB at %d Hz and %d°', (frequencyHz, stepDeg) => {
    const [sources, grid] = [dipoleCloud(CAR, 4), regularGrid(5)];
    const { values } = farFieldOf(wavesOf(sources, frequencyHz, regularGrid(stepDeg)), grid);
    expect(errorDb(values, exactFarField({ sources, frequencyHz, grid }).values)).toBeLessThan(-100);
  });

  it('give the near field further out', () => {
    fc.assert(
      fc.property(frequencies, fc.integer({ min: 5, max: 50 }), seeds, (frequencyHz, radiusM, seed) => {
        const [sources, grid] = [dipoleCloud(CAR, 4, seed), regularGrid(15)];
        const { values } = nearFieldOf(wavesOf(sources, frequencyHz), grid, radiusM);
        expect(errorDb(values, emulateNearField({ sources, frequencyHz, radiusM, grid }).values)).toBeLessThan(-100);
      }),
      { numRuns: 10 },
    );
  });

  it('gain only the phase exp(jk·r̂·d) when the dipoles move by d', () => {
    const offsets = fc.array(
      fc.integer({ min: -30, max: 30 }).map((cm) => cm / 100),
      { minLength: 3, maxLength: 3 },
    );
    fc.assert(
      fc.property(frequencies, offsets, seeds, (frequencyHz, d, seed) => {
        const [sources, grid] = [dipoleCloud(CAR, 4, seed), regularGrid(15)];
        const moved = sources.map((source) => ({ ...source, position: source.position.map((x, axis) => x + d[axis]) }));
        const [before, after] = [sources, moved].map((set) => farFieldOf(wavesOf(set, frequencyHz), grid).values);
        const phases = grid.thetaDeg.flatMap((theta) =>
          grid.phiDeg.map((phi) => {
            const across = d[0] * Math.cos(phi * DEG) + d[1] * Math.sin(phi * DEG);
            return wavenumber(frequencyHz) * (across * Math.sin(theta * DEG) + d[2] * Math.cos(theta * DEG));
          }),
        );
        const expected = before.map(
          (value, at) =>
            value * Math.cos(phases[at >> 2]) + (at & 1 ? before[at - 1] : -before[at + 1]) * Math.sin(phases[at >> 2]),
        );
        expect(errorDb(after, expected)).toBeLessThan(-100);
      }),
      { numRuns: 10 },
    );
  });
});
