import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { azimuthalSpectrum, fromAzimuthalSpectrum } from '../../../core/waves/azimuth.ts';
import { fourierOf } from '../../../core/waves/fourier.ts';
import { circle, phiAxes, randomNumbers, randomValues, relativeError, seeds } from './arbitraries.ts';

/** Σ of the complex numbers at `at(i)` times exp(2πj·turns(i)). */
function directSum(numbers, count, at, turns) {
  let [re, im] = [0, 0];
  for (let i = 0; i < count; i++) {
    const [cosine, sine] = [Math.cos(2 * Math.PI * (turns(i) % 1)), Math.sin(2 * Math.PI * (turns(i) % 1))];
    re += numbers[at(i)] * cosine - numbers[at(i) + 1] * sine;
    im += numbers[at(i)] * sine + numbers[at(i) + 1] * cosine;
  }
  return [re, im];
}

const range = (count) => [...Array(count).keys()];

describe('the FFT', () => {
  // Past 130: powers of 2, 3, 5, 7 and 19; the usual grids; large primes, alone and as a factor.
  it('is the direct sum at every length to 130, and at longer ones of each kind', () => {
    for (const length of [...range(131).slice(1), 512, 243, 625, 343, 361, 360, 720, 181, 359, 358, 1009]) {
      const sequence = randomNumbers(2 * length, length);
      const expected = range(length).flatMap((k) =>
        directSum(
          sequence,
          length,
          (i) => 2 * i,
          (i) => -((i * k) % length) / length,
        ),
      );
      expect(relativeError(fourierOf(sequence), expected), `length ${length}`).toBeLessThan(1e-14);
    }
  });
});

describe('the series in azimuth', () => {
  const axes = fc.oneof(phiAxes, fc.constantFrom(circle(101, 0.3), circle(214)));
  const cases = [fc.record({ thetaDeg: fc.constantFrom([10], [0, 40, 70]), phiDeg: axes }), fc.nat(60), seeds];

  it('is found on any φ axis, to any order', () => {
    fc.assert(
      fc.property(...cases, (grid, maxM, seed) => {
        const [rows, columns] = [grid.thetaDeg.length, grid.phiDeg.length];
        const values = randomValues(grid, seed);
        const expected = range(2 * maxM + 1).flatMap((line) =>
          range(2 * rows).flatMap((half) => {
            const at = (column) => 4 * ((half >> 1) * columns + column) + 2 * (half & 1);
            return directSum(values, columns, at, (column) => ((maxM - line) * grid.phiDeg[column]) / 360);
          }),
        );
        const sums = azimuthalSpectrum(values, grid, maxM).map((value) => value * columns);
        expect(relativeError(sums, expected)).toBeLessThan(1e-12);
      }),
      { numRuns: 60 },
    );
  });

  it('is summed on any φ axis, with orders beyond its Nyquist limit', () => {
    fc.assert(
      fc.property(...cases, (grid, maxM, seed) => {
        const rows = grid.thetaDeg.length;
        const spectrum = randomNumbers(4 * rows * (2 * maxM + 1), seed);
        const expected = range(rows).flatMap((row) =>
          grid.phiDeg.flatMap((phi) =>
            [0, 2].flatMap((part) =>
              directSum(
                spectrum,
                2 * maxM + 1,
                (line) => 4 * (line * rows + row) + part,
                (line) => ((line - maxM) * phi) / 360,
              ),
            ),
          ),
        );
        expect(relativeError(fromAzimuthalSpectrum(spectrum, grid, maxM), expected)).toBeLessThan(1e-12);
      }),
      { numRuns: 60 },
    );
  });

  it('refuses arrays of the wrong size', () => {
    const grid = { thetaDeg: [0, 90], phiDeg: circle(4) };
    expect(() => azimuthalSpectrum(new Float64Array(28), grid, 1)).toThrow(/8 samples/);
    expect(() => fromAzimuthalSpectrum(new Float64Array(20), grid, 1)).toThrow(/2 rows up to m = 1/);
  });
});
