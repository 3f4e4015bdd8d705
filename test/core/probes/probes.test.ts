import { describe, expect, test } from 'vitest';
import { polar } from '../../../core/complex.ts';
import { selectRows } from '../../../core/fields/field.ts';
import { regularGrid, rowsWithin } from '../../../core/fields/grid.ts';
import { IDEAL_PROBE } from '../../../core/fields/probe.ts';
import { calibrateProbes } from '../../../core/probes/calibration.ts';
import { nearestElements } from '../../../core/probes/first-order.ts';
import { portWaves } from '../../../core/probes/pattern.ts';
import { reconstruct } from '../../../core/truncation/reconstruct.ts';
import { analyze } from '../../../core/waves/analysis.ts';
import { modeIndex } from '../../../core/waves/expansion.ts';
import { exactFarField } from '../../../emulator/far-field.ts';
import { impairNearField } from '../../../emulator/impairments/table.ts';
import { probeAt } from '../../../emulator/probe.ts';
import { frequencyHz, graded, radiusM, scanned } from '../truncation/irregular/support.ts';

const probe = probeAt({ beamwidth: 90, orders: { 3: -20 } }, frequencyHz);
const [pattern] = probe.patterns;
const known = (...patterns) => ({
  ...IDEAL_PROBE,
  elements: nearestElements(patterns, frequencyHz, radiusM),
  patterns,
});
const dipole = (moment, more = {}) =>
  exactFarField({
    sources: [{ type: 'electric-dipole', position: [0, 0, 0], moment, ...more }],
    frequencyHz,
    grid: regularGrid(10),
  });

describe('a probe with the third order at −20 dB', () => {
  const near = scanned({ probe, impairments: {} });
  const noisy = impairNearField(near, { impairments: { noise: -75 } });

  test('has that much of it', () => {
    const { te, tm } = analyze(pattern, 12);
    const power = (m) => {
      const places = Array.from({ length: 13 - m }, (_, i) => modeIndex(m + i, m));
      return places.reduce((sum, at) => sum + te[at] ** 2 + te[at + 1] ** 2 + tm[at] ** 2 + tm[at + 1] ** 2, 0);
    };
    expect(10 * Math.log10(power(3) / power(1))).toBeCloseTo(-20, 1);
  });

  test('is corrected to −55 dB, which its first order alone is far from', () => {
    const { errorDb } = graded(near, { probe });
    expect(errorDb).toBeLessThan(-55);
    const firstOrder = probeAt({ beamwidth: 90 }, frequencyHz);
    expect(graded(near, { probe: firstOrder, diagnose: false }).errorDb).toBeGreaterThan(errorDb + 10);
  });

  test.each([
    ['its front half', selectRows(pattern, rowsWithin(pattern.grid, 0, 90)), -48],
    ['a noisy measurement', impairNearField(pattern, { impairments: { noise: -50 } }), -48],
  ])('is corrected from %s', (_, given, limitDb) => {
    expect(graded(noisy, { probe: known(given), hull: 'cylinder', diagnose: false }).errorDb).toBeLessThan(limitDb);
  });

  test('needs eqc', () => {
    expect(() => reconstruct(near, { probe, method: 'zp' })).toThrow(/first-order probe only: take eqc/);
  });
});

test('a pattern along y is the φ port, whatever its level and phase', () => {
  const [x, y] = [dipole([1, 0, 0]), dipole([0, { re: 3, im: -2 }, 0])];
  const [fromX, ...others] = [[x], [y], [y, x]].map((patterns) => portWaves(patterns).flatMap(({ tm }) => [...tm]));
  for (const other of others) expect(other).toEqual(fromX.map((part) => expect.closeTo(part, 9)));
});

test.each([
  ['looks along x', [dipole([0, 0, 1])], /weak along \+z/],
  ['is circular', [dipole([1, { re: 0, im: 1 }, 0])], /polarised along x or y/],
  ['has one port twice', [dipole([1, 0, 0]), dipole([1, 0, 0])], /both .* along x/],
  ['is known to 30° only', [selectRows(pattern, rowsWithin(pattern.grid, 0, 30))], /needs θ from its axis to 60°/],
])('a probe that %s is refused', (_, patterns, message) => {
  expect(() => portWaves(patterns)).toThrow(message);
});

describe("each probe's calibration", () => {
  const grid = { thetaDeg: [0, 5, 10], phiDeg: [0, 180] };
  const near = {
    kind: 'near-field',
    frequencyHz,
    radiusM: 4,
    grid,
    values: new Float64Array(24).map((_, at) => 1 - (at & 1)),
  };
  const gains = (size) => [polar(size, 0), polar(size, Math.PI / 2)];

  test('divides each port, by side and span', () => {
    const probes = [
      { thetaDeg: 0, thetaToDeg: 5, gains: gains(2) },
      { thetaDeg: 10, gains: gains(4) },
      { thetaDeg: -10, thetaToDeg: -5, gains: gains(5) },
    ];
    const expected = [2, 2, 2, 5, 4, 5].flatMap((size) => [1 / size, 0, 0, -1 / size]);
    expect([...calibrateProbes(near, probes).values]).toEqual(expected.map((part) => expect.closeTo(part, 12)));
  });

  test('is never guessed for a row that it lacks', () => {
    const probes = [0, 10].map((thetaDeg) => ({ thetaDeg, gains: gains(1) }));
    expect(() => calibrateProbes(near, probes)).toThrow(/none at θ = 5°/);
  });
});
