import { expect, test } from 'vitest';
import { regularGrid } from '../../../../core/fields/grid.ts';
import { IDEAL_PROBE } from '../../../../core/fields/probe.ts';
import { seededRandom } from '../../../../core/random.ts';
import { wholePlan } from '../../../../core/truncation/currents/equivalent-currents.ts';
import { lanczos } from '../../../../core/truncation/irregular/lanczos.ts';
import { layoutOf } from '../../../../core/truncation/irregular/layout.ts';
import { modesOf } from '../../../../core/truncation/irregular/modes.ts';
import { wavesInVehicle } from '../../../../core/truncation/irregular/moved.ts';
import { chain } from '../../../../core/truncation/irregular/operator.ts';
import { placementOf } from '../../../../core/truncation/irregular/placement.ts';
import { gridReadings, readingsOf } from '../../../../core/truncation/irregular/readings.ts';
import { outlineOf } from '../../../../core/truncation/outline.ts';
import { prepareScan } from '../../../../core/truncation/scan.ts';
import { analyze } from '../../../../core/waves/analysis.ts';
import { synthesize } from '../../../../core/waves/synthesis.ts';
import { exactFarField } from '../../../../emulator/far-field.ts';
import { probeAt } from '../../../../emulator/probe.ts';
import { dipoleCloud } from '../../../../emulator/sources/cloud.ts';
import { BOX, frequencyHz, radiusM, scanned } from './support.ts';

const noise = (length, label) => {
  const random = seededRandom(1, label);
  return new Float64Array(length).map(() => random.normal());
};
const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
const errorDb = (test, truth) => {
  const difference = test.map((value, at) => value - truth[at]);
  return 10 * Math.log10(dot(difference, difference) / dot(truth, truth));
};

const sources = dipoleCloud([-0.8, 0.8, -0.5, 0.5, -0.2, 0.5], 6, 1);
const pattern = exactFarField({ sources, frequencyHz, grid: regularGrid(6) });
const waves = analyze(pattern, 13);
const pose = { offset: [0.7, -0.5, 0.2], yaw: 130, pitch: -4, roll: 7 };
const anyOrder = probeAt({ beamwidth: 100, orders: { 0: -25, 2: -18, 3: -20 } }, frequencyHz);
const sampling = { spiral: 300, radiusJitter: 0.1 };

test.each([
  ['an ideal probe', IDEAL_PROBE, -110],
  ['a narrow beam', probeAt({ beamwidth: 70 }, frequencyHz), -110],
  ['a probe of many orders', anyOrder, -75],
])('%s reads waves at any place as it reads the closed forms', (_, probe, limitDb) => {
  const near = scanned({ sources, probe, sampling, impairments: {} });
  expect(errorDb(readingsOf(near, layoutOf(near), probe, 13, true).apply(waves), near.values)).toBeLessThan(limitDb);
});

test("a vehicle's waves, placed in the range, give the field of its posed sources; and moved back, themselves", () => {
  const near = scanned({ sources, pose, impairments: {} });
  const placed = placementOf(pose, frequencyHz, 13, 22).apply(waves);
  expect(
    errorDb(gridReadings(near.grid, IDEAL_PROBE, frequencyHz, radiusM, 22).apply(placed), near.values),
  ).toBeLessThan(-110);
  expect(errorDb(synthesize(wavesInVehicle(placed, pose, frequencyHz), pattern.grid), pattern.values)).toBeLessThan(
    -150,
  );
});

test.each(['cylinder', 'box'])(
  'the modes of a %s are orthogonal on their grid, and every map has its adjoint',
  (hull) => {
    const scan = prepareScan(scanned());
    const modes = modesOf(wholePlan(hull, outlineOf(BOX), scan), frequencyHz);
    const amounts = noise(2 * modes.strengths.length, 'amounts');
    const onGrid = chain(modes, gridReadings(scan.near.grid, IDEAL_PROBE, frequencyHz, radiusM, modes.order));
    const expected = amounts.map((amount, at) => 72 * modes.strengths[at >> 1] * amount);
    expect(errorDb(onGrid.adjoint(onGrid.apply(amounts)), expected)).toBeLessThan(-120);
    const near = scanned({ sampling });
    for (const probe of [IDEAL_PROBE, anyOrder]) {
      const placed = chain(modes, placementOf(pose, frequencyHz, modes.order, 12));
      const whole = chain(placed, readingsOf(near, layoutOf(near), probe, 12, false));
      expect(dot(whole.adjoint(near.values), amounts) / dot(near.values, whole.apply(amounts))).toBeCloseTo(1, 9);
    }
  },
);

test('each tiny eigenvalue costs about one step', () => {
  const eigenvalue = (at) => (at >> 1 < 8 ? 10 ** -((at >> 1) + 1) : 1);
  const start = noise(200, 'start');
  const krylov = lanczos(
    (vector) => vector.map((part, at) => part * eigenvalue(at)),
    start,
    ({ residual }) => residual < 1e-12,
  );
  expect(krylov.steps).toBeLessThanOrEqual(12);
  expect(krylov.least / 1e-8).toBeCloseTo(1, 4);
  expect(
    errorDb(
      krylov.applied((value) => 1 / value),
      start.map((part, at) => part / eigenvalue(at)),
    ),
  ).toBeLessThan(-100);
});
