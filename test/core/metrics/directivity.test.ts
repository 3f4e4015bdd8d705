import { expect, test } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { missingCoverage, peakDirectivity } from '../../../core/metrics/directivity.ts';
import { fieldOf, RAD, range } from '../../formats/support.ts';

const dipole = (theta) => [Math.sin(theta * RAD), 0, 0, 0];
const ratio = (grid, thetaMax) => 10 ** (peakDirectivity(fieldOf(dipole, grid), thetaMax).dbi / 10);

test('a short dipole has a directivity of 1.5, and of 3 over a ground', () => {
  expect(ratio(regularGrid(30))).toBeCloseTo(1.5, 12);
  expect(ratio({ thetaDeg: range(1, 179, 2), phiDeg: [0, 50, 100, 140, 200, 260, 310] })).toBeCloseTo(1.5, 2);
  expect(ratio(regularGrid(1, 90), 90)).toBeCloseTo(3, 3);
});

test('there is none for a zero field or part of a sphere', () => {
  expect(peakDirectivity(fieldOf(() => [0, 0, 0, 0]))).toBeUndefined();
  expect(missingCoverage(regularGrid(1, 110))).toBe('θ runs from 0° to 110° only');
  expect(missingCoverage({ ...regularGrid(5), phiDeg: range(0, 320, 5) })).toBe('φ has nothing between 320° and 360°');
  expect(missingCoverage(regularGrid(5, 180, 90))).toBe('φ is 0°, 90°, 180°, 270° only');
  expect(missingCoverage({ ...regularGrid(5), thetaDeg: [...range(0, 60, 1), ...range(100, 180, 1)] })).toMatch(
    /θ has/,
  );
});
