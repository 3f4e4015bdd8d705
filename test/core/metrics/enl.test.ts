import { expect, it } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { averagedAzimuthCut, compare, validityWindow } from '../../../core/metrics/enl.ts';

function pattern(sampleAt, grid = regularGrid(10, 90)) {
  const values = grid.thetaDeg.flatMap((theta) => grid.phiDeg.flatMap((phi) => sampleAt(theta, phi)));
  return { kind: 'far-field', frequencyHz: 1e9, grid, values: Float64Array.from(values) };
}
const flat = pattern(() => [2, 0, 0, 0]);

it('a level that is 1 % off is −40 dB in both ENLs', () => {
  expect(
    compare(
      flat,
      pattern(() => [2.02, 0, 0, 0]),
    ),
  ).toEqual({ enlDb: expect.closeTo(-40, 9), enlComplexDb: expect.closeTo(-40, 9) });
});

it('only the complex ENL sees phase and polarisation', () => {
  expect(
    compare(
      flat,
      pattern(() => [0, 0, 0, 2]),
    ),
  ).toEqual({ enlDb: -300, enlComplexDb: expect.closeTo(3.0103, 4) });
});

it('the cut averages power over the window, both ends included and unweighted', () => {
  const rising = pattern((theta) => [theta, 0, 0, 0]);
  expect(averagedAzimuthCut(rising)[5]).toBeCloseTo(Math.sqrt((70 ** 2 + 80 ** 2 + 90 ** 2) / 3), 12);
});

it('an error outside the window does not count, and a finer test is read at the reference’s directions', () => {
  const finer = pattern((theta, phi) => [theta < 70 || phi % 10 ? 9 : 2, 0, 0, 0], regularGrid(5));
  expect(compare(flat, finer).enlComplexDb).toBe(-300);
  expect(() => compare(finer, flat)).toThrow(/no samples at θ = 75°/);
});

it('what cannot be compared is refused', () => {
  expect(() => compare(flat, { ...flat, frequencyHz: 2e9 })).toThrow(/at 1 GHz and the test at 2 GHz/);
  expect(() =>
    compare(
      pattern(() => [0, 0, 0, 0]),
      flat,
    ),
  ).toThrow(/reference is zero/);
  expect(() => compare(flat, flat, [100, 120])).toThrow(/no samples with θ from 100° to 120°/);
});

it('the validity window mirrors the end of the scan', () => {
  expect([validityWindow(110), validityWindow(180), validityWindow(80)]).toEqual([
    [70, 90],
    [0, 90],
    [90, 90],
  ]);
});
