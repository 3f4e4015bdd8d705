import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeFields } from '../../../formats/write.ts';
import { emulate } from '../../../scenarios/emulate.ts';
import { parseScenario } from '../../../scenarios/load/scenario.ts';
import { runScenario } from '../../../scenarios/run/scenario.ts';
import { scratchFolder } from '../../cli/run.ts';
import { codes, rowOf, SMALL, small } from '../support.ts';

const folder = scratchFolder();
const frequency = ['100 MHz', '150 MHz'];
const references = { free: 'free.csv', asphalt: 'asphalt.csv.gz' };
const TABLES = { frequency: '150 MHz', nearField: 'near.csv', references, vehicle: SMALL.vehicle, methods: ['eqc'] };
const run = (changes) => runScenario(parseScenario({ ...TABLES, ...changes }, join(folder, 'car.yaml')));

beforeAll(async () => {
  const write = async (name, options) =>
    writeFields(join(folder, name), (await emulate(small({ frequency }), options)).fields);
  await write('near.csv');
  await write('near-pec.csv', { floor: 'pec' });
  await write('free.csv', { reference: 'free' });
  await write('asphalt.csv.gz', { reference: 'asphalt' });
  await write('pec.csv', { reference: 'pec' });
  await write('soil.csv', { reference: 'soil' });
  // With the vehicle lifted by 0.4 m, the origin is at its wheels.
  const onOrigin = small({ vehicle: { ...SMALL.vehicle, lift: 0.4 } });
  await writeFields(join(folder, 'from-wheels.csv'), (await emulate(onOrigin, { reference: 'asphalt' })).fields);
  const lines = readFileSync(join(folder, 'near.csv'), 'utf8').split('\n');
  writeFileSync(join(folder, 'holed.csv'), lines.toSpliced(-500, 1).join('\n'));
});

describe('a scenario of tables', () => {
  it('gives what its sources give, at each frequency, and hashes its files', async () => {
    const [fromTables, fromSources] = [await run({ frequency }), await runScenario(small({ frequency }))];
    for (const [i, row] of fromSources.results.entries()) expect(fromTables.results[i].enlDb).toBeCloseTo(row.enlDb, 0);
    const sha256 = createHash('sha256')
      .update(readFileSync(join(folder, 'near.csv')))
      .digest('hex');
    expect(fromTables.provenance.inputs).toContainEqual({ name: 'near.csv', sha256 });
  });

  it('tells truncation from coupling', async () => {
    // The pattern over soil stands in for a solution that image theory on asphalt does not explain.
    const outcome = await run({ references: { ...references, asphalt: 'soil.csv' } });
    const { enlDb, truncation, coupling } = rowOf(outcome, 'eqc');
    expect(outcome.reference).toBe('full-wave');
    expect(truncation.enlDb).toBeLessThan(-55);
    expect(coupling.enlDb).toBeGreaterThan(-35);
    expect(enlDb).toBeCloseTo(coupling.enlDb, 0);
    expect(codes(outcome)).toContain('reference-ground');
  });

  it('does not call coupling to the floor truncation', async () => {
    const { results } = await run({
      nearField: 'near-pec.csv',
      floor: 'pec',
      references: { ...references, pec: 'pec.csv' },
    });
    expect(results.map((row) => [row.ground, row.truncation?.enlDb, row.coupling])).toEqual([
      ['asphalt', undefined, undefined],
      ['pec', results[1].enlDb, undefined],
    ]);
  });

  it('says when a ground has only image theory to go by', async () => {
    const outcome = await run({ grounds: ['soil'] });
    expect(rowOf(outcome, 'eqc', 'soil').coupling).toBeUndefined();
    expect(codes(outcome)).toContain('no-full-wave-reference');
  });

  it('has no split without the free-space pattern', async () => {
    const { enlDb, truncation } = rowOf(await run({ references: { asphalt: references.asphalt } }), 'eqc');
    expect(enlDb).toBeLessThan(-55);
    expect(truncation).toBeUndefined();
  });

  it('uses the part of the table that a smaller range would have measured', async () => {
    const outcome = await run({ range: { step: 10, thetaMax: 100 } });
    expect(outcome.setup).toMatchObject({ stepDeg: 10, thetaMaxDeg: 100, radiusM: 4 });
    expect(codes(outcome)).toContain('window-extrapolated');
  });

  it('takes references whose phase is referred to the ground', async () => {
    const level = async (referenceOriginZ) =>
      rowOf(await run({ references: { asphalt: 'from-wheels.csv' }, referenceOriginZ }), 'eqc').enlComplexDb;
    expect(await level(-0.4)).toBeLessThan(-50);
    expect(await level(0)).toBeGreaterThan(-25);
  });

  it('adds noise to the table', async () => {
    expect(rowOf(await run({ impairments: { noise: -30 } }), 'eqc').diagnostics.noiseDb).toBeCloseTo(-30, -0.5);
  });

  it.each([
    [{ nearField: 'absent.csv' }, /absent\.csv: no such file/],
    [{ nearField: 'holed.csv' }, /holed\.csv/],
    [{ nearField: 'free.csv' }, /free\.csv.*far/],
    [{ nearField: 'near-pec.csv' }, /measured over pec: say so with the key floor/],
    [{ frequency: ['100 MHz', '200 MHz'] }, /no field at 200 MHz, but at 100 MHz, 150 MHz/],
    [{ range: { radius: 5 } }, /near\.csv.*4 m/],
    [{ range: { thetaMax: 130 } }, /ends at θ = 110°/],
    [{ range: { step: 2 } }, /no sample every 2°/],
    [{ vehicle: { box: [-4, 4, -1, 1, 0, 1] } }, /does not fit/],
  ])('refuses %j', async (changes, message) => {
    await expect(run(changes)).rejects.toThrow(message);
  });
});
