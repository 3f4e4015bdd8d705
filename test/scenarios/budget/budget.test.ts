import { expect, test } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { compare } from '../../../core/metrics/enl.ts';
import { exactFarField } from '../../../emulator/far-field.ts';
import { emulateNearField } from '../../../emulator/near-field.ts';
import { dipoleCloud } from '../../../emulator/sources/cloud.ts';
import { drawGround } from '../../../scenarios/budget/ground-terms.ts';
import { runBudget } from '../../../scenarios/budget/run.ts';
import { summarise } from '../../../scenarios/budget/statistics.ts';
import { thinned } from '../../../scenarios/budget/thinning.ts';

const frequencyHz = 1e8;
const vehicleBox = [-1, 1, -0.5, 0.5, -0.2, 0.5];
const range = { sources: dipoleCloud(vehicleBox, 4), frequencyHz, grid: regularGrid(10) };
const asphalt = resolveGround('asphalt', frequencyHz);
const budget = (impairments, settings, options = {}) =>
  runBudget({
    measurement: { ...range, impairments },
    reconstruct: { vehicleBox, order: 12 },
    ground: asphalt,
    wheelsZ: -0.4,
    settings: { trials: 20, method: 'zp', ...settings },
    ...options,
  });
const exactOver = (ground) => exactFarField({ ...range, grid: regularGrid(10, 90), ground, wheelsZ: -0.4 });

test('a Gaussian gain of deviation σ gives ±1.96σ, and an ENL of σ in nepers', () => {
  const flat = (level) => ({
    kind: 'far-field',
    grid: { thetaDeg: [80], phiDeg: [0] },
    values: Float64Array.of(level, 0, 0, 0),
  });
  const ground = { layers: [], base: { permittivity: 100, conductivity: 0, permeability: 1 } };
  const gainsDb = Array.from(
    { length: 4000 },
    (_, seed) => drawGround(ground, { permittivity: '0.1 %' }, seed).base.permittivity - 100,
  );
  const term = summarise(
    flat(1),
    gainsDb.map((db) => flat(10 ** (db / 20))),
    [70, 90],
  );
  expect(term.gain95Db).toBeCloseTo(0.196, 2);
  expect(term.enlDb).toBeCloseTo(20 * Math.log10((0.1 * Math.LN10) / 20), 0);
});

test('terms are ranked, and small independent ones add in power', () => {
  const { terms, combined } = budget(
    { noise: -70, gainMismatch: 0.1, probeRadius: 2e-3 },
    { trials: 60, permittivity: 0.1 },
  );
  expect(terms.map(({ key }) => key).sort()).toEqual([
    'budget.permittivity',
    'impairments.gainMismatch',
    'impairments.noise',
    'impairments.probeRadius',
  ]);
  expect(terms.map(({ enlDb }) => enlDb)).toEqual(terms.map(({ enlDb }) => enlDb).sort((a, b) => b - a));
  expect(terms.at(-1)).toMatchObject({ name: 'Receiver noise', value: '-70 dB' });
  const sum = terms.reduce((power, { enlComplexDb }) => power + 10 ** (enlComplexDb / 10), 0);
  expect(combined.enlComplexDb).toBeCloseTo(10 * Math.log10(sum), 0);
});

test('20 dB more noise gives 20 dB more ENL and ten times the ± figure', () => {
  const [quiet, loud] = [-80, -60].map((noise) => budget({ noise }).combined);
  expect(loud.enlComplexDb - quiet.enlComplexDb).toBeCloseTo(20, 6);
  expect(loud.gain95Db / quiet.gain95Db).toBeCloseTo(10, 1);
});

test("the permittivity's term is the exact pattern's change for one deviation", () => {
  const { enlComplexDb } = compare(exactOver(asphalt), exactOver(resolveGround('4.66,0', frequencyHz)));
  expect(Math.abs(budget({}, { trials: 400, permittivity: 0.05 }).terms[0].enlComplexDb - enlComplexDb)).toBeLessThan(
    0.8,
  );
});

test('a drawn ground stays physical, and only its top changes', () => {
  const layered = resolveGround('asphalt:5cm/soil', frequencyHz);
  const drawn = Array.from({ length: 200 }, (_, seed) =>
    drawGround(layered, { permittivity: 5, conductivity: 0.01 }, seed),
  );
  expect(Math.min(...drawn.map(({ layers }) => layers[0].permittivity))).toBeGreaterThanOrEqual(1);
  expect(Math.min(...drawn.map(({ layers }) => layers[0].conductivity))).toBeGreaterThan(0);
  expect(drawn[0].base).toEqual(layered.base);
});

test('it follows its seed, gives the same from a table, and counts its trials', () => {
  const impairments = { noise: -50, gainDrift: { fixed: 0.2 } };
  const steps = [];
  const first = budget(impairments, { trials: 3 }, { onProgress: (done, total) => steps.push([done, total]) });
  expect(steps).toEqual([1, 2, 3, 4, 5, 6, 7].map((done) => [done, 7]));
  const { terms, combined } = budget(
    {},
    { trials: 3 },
    { measurement: { near: emulateNearField(range), impairments } },
  );
  expect(first).toMatchObject({ terms, combined });
  expect(budget(impairments, { trials: 3 }, { seed: 2 }).combined).not.toEqual(first.combined);
});

test('with equivalent currents on a truncated scan, a faint echo alone stays a small error', () => {
  const measurement = { ...range, grid: regularGrid(5, 110), impairments: { absorberReflectivity: -40 } };
  const { combined } = budget({}, { trials: 4, method: 'eqc' }, { measurement, reconstruct: { vehicleBox } });
  expect(combined.enlDb).toBeLessThan(-25);
  expect(combined.enlDb).toBeGreaterThan(-60);
});

test.each([{ gainMismatch: 0.2 }, { probePosition: 2e-3 }, { absorberReflectivity: -30 }])(
  'the term of %o, run on fewer columns, is what the whole scan gives',
  (impairments) => {
    const measurement = { ...range, grid: regularGrid(10, 180, 2), impairments };
    expect(thinned(emulateNearField(measurement), 12).grid.phiDeg).toHaveLength(30);
    const { terms, combined } = budget({}, { trials: 3 }, { measurement });
    expect(terms).toHaveLength(1);
    expect(terms[0].enlComplexDb).toBeCloseTo(combined.enlComplexDb, 3);
  },
);

test('a budget with nothing to vary is refused', () => {
  expect(() => budget({}, { permittivity: 1 }, { ground: resolveGround('pec', frequencyHz) })).toThrow(
    /nothing to vary over pec/,
  );
});
