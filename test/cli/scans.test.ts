import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { regularGrid } from '../../core/fields/grid.ts';
import { compare } from '../../core/metrics/enl.ts';
import { analyze } from '../../core/waves/analysis.ts';
import { probeAt } from '../../emulator/probe.ts';
import { writeWaves } from '../../formats/convert.ts';
import { readScans } from '../../formats/scans.ts';
import { writeFields } from '../../formats/write.ts';
import { transform } from '../../measurements/transform.ts';
import { parseScenario } from '../../scenarios/load/scenario.ts';
import { runScenario } from '../../scenarios/run/scenario.ts';
import { faultScan, ON_THE_ROAD } from '../faults.ts';
import { roadfield, scratchFolder } from './run.ts';

const cwd = scratchFolder();
const run = (line) => roadfield(line.split(' '), { cwd });
const onTheRoad = async (name, more) =>
  transform((await readScans(faultScan(name)))[0], { ...ON_THE_ROAD, hull: 'cylinder', ...more });

test.each([
  ['three-missing', 4],
  ['encoder-phi', 4],
  ['signed-theta-3deg', 3],
  ['two-rows-missing', 5],
])('%s gives the pattern of the whole scan, at a step of %d°', async (name, stepDeg) => {
  const { pattern, warnings } = await onTheRoad(name);
  expect(pattern.grid).toEqual(regularGrid(stepDeg, 90));
  expect(warnings).toEqual([]);
  expect(compare((await onTheRoad('base', { stepDeg })).pattern, pattern).enlDb).toBeLessThan(-44);
});

const SCENARIO = {
  frequency: '100 MHz',
  range: { step: 6, radius: 6 },
  vehicle: { box: [-2, 2, -0.9, 0.9, -0.2, 1] },
  sources: [{ type: 'dipole-cloud', box: [-2, 2, -0.9, 0.9, -0.2, 1], count: 6 }],
  sampling: { missing: '5 %', phiJitter: '0.2 deg' },
  pose: { offset: ['-50 cm', 0.2], yaw: 4 },
  probe: { beamwidth: 100, orders: { 3: '-20 dB' } },
  impairments: { noise: -65 },
  settings: { eqc: { hull: 'cylinder' } },
};

test('a ragged scan of a posed car, by probes that differ, goes from emulate to the true pattern', async () => {
  writeFileSync(join(cwd, 'lab.json'), JSON.stringify(SCENARIO));
  expect(run('emulate lab.json --out clean.csv').status).toBe(0);
  expect(run('emulate lab.json --reference asphalt --out truth.csv').status).toBe(0);
  const [near] = await readScans(join(cwd, 'clean.csv'));
  const gainDb = (theta, port) => ((theta / 6) % 3) - port;
  const values = near.values.map((part, at) => part * 10 ** (gainDb(near.thetaDeg[at >> 2], (at >> 1) & 1) / 20));
  await writeFields(join(cwd, 'near.csv'), [{ ...near, values }]);
  const rows = regularGrid(6, 110).thetaDeg.flatMap((theta) =>
    ['theta', 'phi'].map((port, i) => `${theta},${port},${gainDb(theta, i)},0\n`),
  );
  writeFileSync(join(cwd, 'probes.csv'), `theta_deg,port,gain_db,phase_deg\n${rows.join('')}`);
  await writeWaves(join(cwd, 'probe.sph'), [
    analyze(probeAt({ beamwidth: 100, orders: { 3: -20 } }, 1e8).patterns[0], 10),
  ]);
  const line = `transform near.csv --vehicle-box=${SCENARIO.vehicle.box} --ground asphalt --wheels-z=-0.4 --hull cylinder --vehicle-offset=-50cm,0.2 --vehicle-yaw 4 --probe-pattern probe.sph --probe-calibration probes.csv`;
  const { status, stderr } = run(`${line} --out far.csv`);
  expect({ status, stderr }).toMatchObject({ status: 0 });
  expect(JSON.parse(run('compare truth.csv far.csv --json').stdout).enlComplexDb).toBeLessThan(-42);
  expect(run(`${line} --out probes.csv`).status).toBe(2);
}, 60_000);

test('a scenario grades them, by eqc alone', async () => {
  const { results } = await runScenario(parseScenario(SCENARIO));
  expect(results.map(({ method }) => method)).toEqual(['eqc']);
  expect(results[0].enlComplexDb).toBeLessThan(-42);
});

test.each([
  [{ methods: ['zp'] }, /zp needs a full grid.*take eqc/],
  [{ budget: {} }, /does not go with sampling/],
  [{ sampling: { missing: 2 } }, /sampling.missing.*share from 0 to 95 %/],
  [{ probe: { orders: { 1: -20 } } }, /probe.orders/],
])('a scenario with %j is refused', (keys, message) => {
  expect(() => parseScenario({ ...SCENARIO, ...keys })).toThrow(message);
});
