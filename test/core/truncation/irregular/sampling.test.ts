import { describe, expect, test } from 'vitest';
import { regularGrid } from '../../../../core/fields/grid.ts';
import { resolveGround } from '../../../../core/grounds/materials.ts';
import { layoutOf } from '../../../../core/truncation/irregular/layout.ts';
import { reconstruct } from '../../../../core/truncation/reconstruct.ts';
import { probeAt } from '../../../../emulator/probe.ts';
import { BOX, frequencyHz, graded, scanned } from './support.ts';

const SAMPLINGS = {
  'missing samples': { missing: 0.02 },
  'a missing cut': { missingCuts: [40] },
  'logged φ': { phiJitter: 0.15 },
  'a spiral': { spiral: true },
  repeats: { repeats: 0.3 },
  'logged θ': { thetaJitter: 0.2 },
  'thinned poles': { thinPoles: true },
  'a radius for each sample': { radiusJitter: 0.05 },
};

describe.each(['cylinder', 'auto'])('with the hull %s', (hull) => {
  test.each(Object.entries(SAMPLINGS).slice(0, hull === 'auto' ? 4 : undefined))(
    '%s cost under 4 dB, with no warning and with bars that hold',
    (_, sampling) => {
      const [tidy, ragged] = [{}, { sampling }].map((range) => graded(scanned(range), { hull }));
      expect(ragged.errorDb).toBeLessThan(tidy.errorDb + 4);
      expect(ragged.codes).toEqual([]);
      expect(ragged.coverage).toBeGreaterThan(0.85);
      expect(ragged.result.diagnostics.noiseDb).toBeCloseTo(-60, -0.5);
      expect(ragged.result.pattern().grid).toEqual(regularGrid(5));
    },
  );
});

test('uneven probes keep their rows when each reading logs its own θ, and rounded angles make no fine step', () => {
  const thetaDeg = [1, 7, 12, 19.5, 24, 31, 38.2, 44, 49, 56.6, 62, 69, 73.3, 80, 87, 91.7, 98, 103, 109.4];
  const { grid } = layoutOf(scanned({ grid: { ...regularGrid(5), thetaDeg }, sampling: { thetaJitter: 0.05 } }));
  expect(grid.thetaDeg.map((theta) => Math.round(5 * theta) / 5)).toEqual(
    thetaDeg.map((theta) => expect.closeTo(theta, 0)),
  );
  const spiral = scanned({ sampling: { spiral: 10_000 } });
  const [theta, phi] = [spiral.thetaDeg, spiral.phiDeg].map((angles) =>
    angles.map((angle) => Math.round(10 * angle) / 10),
  );
  expect(layoutOf({ thetaDeg: theta, phiDeg: phi }).grid).toEqual(regularGrid(2, 110));
});

test('clean data stay clean', () => {
  const [tidy, spiral] = [{}, { spiral: true }].map((sampling) => graded(scanned({ sampling, impairments: {} })));
  expect(spiral.errorDb).toBeLessThan(tidy.errorDb + 6);
  expect(spiral.codes).toEqual([]);
});

test('bars widen towards a missing sector, and hold', () => {
  const missingCuts = Array.from({ length: 11 }, (_, i) => 65 + 5 * i);
  const [tidy, holed] = [{}, { missingCuts }].map((sampling) => graded(scanned({ sampling }), { hull: 'cylinder' }));
  const growth = (phi) => holed.far.error95[16 * 72 + phi / 5] / tidy.far.error95[16 * 72 + phi / 5];
  expect(growth(90)).toBeGreaterThan(3 * growth(270));
  expect(holed.coverage).toBeGreaterThan(0.85);
});

test('with no box, and with a probe that leaks', () => {
  const probe = probeAt({ beamwidth: 90, crossPolar: -20, crossPolarPhase: 40 }, frequencyHz);
  const [tidy, spiral] = [{}, { spiral: true }].map((sampling) =>
    graded(scanned({ sampling, probe }), { probe, vehicleBox: undefined }),
  );
  expect(spiral.errorDb).toBeLessThan(tidy.errorDb + 4);
  expect(spiral.codes).toEqual(['box-chosen']);
});

test.each(['pec', 'asphalt'])('over a floor of %s', (name) => {
  const floor = resolveGround(name, frequencyHz);
  const [tidy, spiral] = [{}, { spiral: true, radiusJitter: 0.02 }].map((sampling) =>
    graded(scanned({ sampling, floor }), { floor }, floor),
  );
  expect(spiral.errorDb).toBeLessThan(tidy.errorDb + 4);
  expect(spiral.codes).toEqual([]);
  expect(spiral.coverage).toBeGreaterThan(0.85);
});

describe('the diagnosis', () => {
  const near = scanned({ sampling: { spiral: true } });

  test('finds a box that is too small, and the holes are filled without it', () => {
    const { codes, errorDb } = graded(near, { vehicleBox: [-0.8, 0.8, -0.5, 0.5, -0.2, 0.5] });
    expect(codes).toEqual(['box-too-small']);
    expect(errorDb).toBeLessThan(-38);
  });

  test('finds a faulty probe among holes, and its fault does not spread to them', () => {
    const holed = scanned({ sampling: { missing: 0.05 } });
    const values = holed.values.map((part, at) => (holed.thetaDeg[at >> 2] === 100 ? 1.4 * part : part));
    const [sound, faulty] = [holed, { ...holed, values }].map((scan) => graded(scan, { hull: 'cylinder' }));
    expect(faulty.result.warnings[0]).toMatchObject({ code: 'faulty-probe', message: expect.stringContaining('100°') });
    expect(faulty.codes).toHaveLength(1);
    expect(faulty.errorDb).toBeLessThan(sound.errorDb + 4);
  });

  test('takes zeros as missing, and sees that amplitudes have no phase', () => {
    const zeroed = graded(
      { ...near, values: near.values.map((part, at) => (at % 400 < 4 ? 0 : part)) },
      { hull: 'cylinder' },
    );
    expect(zeroed.codes).toEqual(['filled-samples']);
    expect(zeroed.errorDb).toBeLessThan(-40);
    const values = near.values.map((part, at) => (at & 1 ? 0 : Math.hypot(part, near.values[at + 1])));
    expect(graded({ ...near, values }, { hull: 'cylinder' }).codes).toContain('no-phase');
  });

  test('undoes the wiring that it is told of', () => {
    const values = near.values.map((_, at) => near.values[at ^ 2]);
    expect(graded({ ...near, values }, { hull: 'cylinder', rewire: 'swap' }).errorDb).toBeLessThan(-40);
  });

  test('finds the other time convention', () => {
    const values = near.values.map((part, at) => (at & 1 ? -part : part));
    expect(graded({ ...near, values }).codes).toContain('time-convention');
  });
});

describe('messages', () => {
  const options = { vehicleBox: BOX };

  test('too few samples are refused, and thin ones warned of, with the step that would do', () => {
    expect(() => reconstruct(scanned({ sampling: { spiral: 60 } }), options)).toThrow(
      /too sparse.*a step of 1\d° would do/,
    );
    const { warnings } = reconstruct(scanned({ sampling: { spiral: 150 } }), options);
    expect(warnings.find(({ code }) => code === 'undersampled').message).toMatch(/a step of 1\d° would do/);
    expect(() => reconstruct(scanned({ sampling: { missing: 0.95 } }), options)).toThrow(/too sparse/);
  });

  test('half a turn is refused', () => {
    const missingCuts = Array.from({ length: 35 }, (_, i) => 185 + 5 * i);
    expect(() => reconstruct(scanned({ sampling: { missingCuts } }), options)).toThrow(/φ all round.*gap of 180°/);
  });

  test.each(['zp', 'imf'])('%s says that it needs a grid, and names eqc', (method) => {
    expect(() => reconstruct(scanned({ sampling: { missing: 0.02 } }), { method })).toThrow(
      /needs a full grid.*take eqc/,
    );
  });

  test('a sample that is no number, or under the floor, is named', () => {
    const near = scanned({ sampling: { thinPoles: true } });
    expect(() => reconstruct({ ...near, values: near.values.with(17, Number.NaN) })).toThrow(/θ = 5°, φ = 0° is NaN/);
    expect(() => reconstruct(near, { floor: resolveGround('pec', frequencyHz), wheelsZ: -0.4 })).toThrow(
      /θ = 95° would be under a floor/,
    );
  });
});
