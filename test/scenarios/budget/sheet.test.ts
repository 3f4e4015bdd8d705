import { expect, test } from 'vitest';
import { regularGrid } from '../../../core/fields/grid.ts';
import { resolveGround } from '../../../core/grounds/materials.ts';
import { compare } from '../../../core/metrics/enl.ts';
import { reconstruct } from '../../../core/truncation/reconstruct.ts';
import { exactFarField } from '../../../emulator/far-field.ts';
import { emulateNearField } from '../../../emulator/near-field.ts';
import { dipoleCloud } from '../../../emulator/sources/cloud.ts';
import { budgetSentence, budgetTables } from '../../../reports/sections/budget.ts';
import { runBudget } from '../../../scenarios/budget/run.ts';
import { budgetSpec } from '../../../scenarios/schema/budget.ts';

const [frequencyHz, wheelsZ] = [1e8, -0.4];
const vehicleBox = [-1, 1, -0.5, 0.5, -0.2, 0.5];
const range = { sources: dipoleCloud(vehicleBox, 4), frequencyHz, grid: regularGrid(10, 110) };
const ground = resolveGround('asphalt', frequencyHz);
const budget = (impairments, settings, options) =>
  runBudget({
    measurement: { ...range, impairments },
    reconstruct: { vehicleBox },
    ground,
    wheelsZ,
    settings: { trials: 10, ...settings },
    ...options,
  });
const lineOf = ({ sheet }, key) => sheet.lines.find((line) => line.key === key);
const exact = (over = ground) => exactFarField({ ...range, grid: regularGrid(10, 90), ground: over, wheelsZ });

test('a term with no value is not assessed, in the results and in the report', () => {
  const result = budget({ noise: -60 });
  const { lines } = result.sheet;
  expect(lines.filter(({ assessed }) => assessed).map(({ number }) => number)).toEqual([8, 9, 15, 19]);
  expect(lines[2]).toEqual({ number: 3, key: 'gainStandard', name: 'Gain standard', assessed: false, parts: [] });
  const [table] = budgetTables({ budgets: [result], window: [70, 90] });
  expect(table.rows[2].map(({ text }) => text)).toEqual(['3', 'Gain standard', 'not assessed', '–', '–', '–']);
  expect(budgetSentence([result])).toMatch(/efficiency ± .* 16 terms of the budget not assessed/);
});

test('entered terms add in power, and take the place of computed ones', () => {
  const entered = {
    gainStandard: 0.3,
    mismatch: { gain: 0.4, efficiency: 0 },
    aliasing: 0,
    truncation: 0,
    coupling: 0,
  };
  const { total } = budget({}, { entered }).sheet;
  expect(total.gain95Db).toBeCloseTo(1.96 * 0.5, 6);
  expect(total.efficiency95Db).toBeCloseTo(1.96 * 0.3, 6);
});

test('a stray signal has its level as its complex ENL', () => {
  const line = lineOf(budget({}, { entered: { multipleReflections: { level: -45 } } }), 'multipleReflections');
  expect(line.enlComplexDb).toBeCloseTo(-45, 0);
  expect(line.gain95Db).toBeGreaterThan(8.686 * 1.96 * Math.SQRT1_2 * 10 ** (-45 / 20));
});

test('a drift of the gain moves the efficiency by half as much', () => {
  const { combined } = budget({ gainDrift: { fixed: 0.2 } }, { method: 'zp' });
  expect(combined.efficiency95Db).toBeCloseTo(0.1, 1);
});

test("truncation is the method's error, and aliasing grows with the step", () => {
  const padded = budget({ noise: -90 }, { method: 'zp', trials: 2 });
  const far = reconstruct(emulateNearField(range), { method: 'zp', vehicleBox, wheelsZ }).pattern({ ground });
  expect(lineOf(padded, 'truncation').enlDb).toBeCloseTo(compare(exact(), far).enlDb, 1);
  expect(lineOf(padded, 'truncation').efficiency95Db).toBeGreaterThan(0.3);
  const coarse = budget(
    {},
    { trials: 2 },
    { measurement: { ...range, grid: regularGrid(30, 120), impairments: { noise: -90 } } },
  );
  expect(lineOf(padded, 'aliasing').enlDb).toBeLessThan(-100);
  expect(lineOf(coarse, 'aliasing').enlDb).toBeGreaterThan(-80);
});

test('a table has its truncation and coupling from true patterns, or else from the bars', () => {
  const measurement = { near: emulateNearField(range), impairments: { noise: -70 } };
  const bases = (result) => ['aliasing', 'truncation', 'coupling'].map((key) => lineOf(result, key).parts[0]?.basis);
  expect(bases(budget({}, { trials: 2 }, { measurement }))).toEqual([undefined, 'estimated', 'estimated']);
  const truths = {
    free: exactFarField({ ...range, grid: regularGrid(10) }),
    ideal: exact(),
    fullWave: exact(resolveGround('5,0', frequencyHz)),
  };
  const known = budget({}, { trials: 2 }, { measurement, truths });
  expect(bases(known)).toEqual([undefined, 'computed', 'computed']);
  expect(lineOf(known, 'coupling').enlDb).toBeCloseTo(compare(truths.fullWave, truths.ideal).enlDb, 6);
});

test('a level in the place of a deviation is refused, as is an unknown term', () => {
  expect(() => budgetSpec.parse({ entered: { leakage: '-60 dB' } })).toThrow(/level: -45 dB/);
  expect(() => budget({}, { entered: { leakage: -60 } })).toThrow(/entered.leakage/);
  expect(() => budget({}, { entered: { cables: 1 } })).toThrow(/entered.cables: unknown key/);
});
