import { existsSync, readdirSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parseCampaign } from '../../campaigns/plan/campaign.ts';
import { sweep } from '../../campaigns/sweep.ts';
import { parseScenario } from '../../scenarios/load/scenario.ts';
import { runScenario } from '../../scenarios/run/scenario.ts';
import { roadfield, scratchFolder } from '../cli/run.ts';
import { SMALL, save, start, storedCases, tables, until } from './support.ts';

const folder = scratchFolder();
const at = (name) => join(folder, name);
const vary = { frequency: { from: '100 MHz', to: '210 MHz', count: 12 }, 'range.thetaMax': [100, 110, 120] };
const args = (out, threads, file = 'band.json') => [
  'sweep',
  at(file),
  '--out',
  at(out),
  '--no-pdf',
  '--threads',
  threads,
];
let whole = {};

beforeAll(() => {
  save(at('car.json'), SMALL);
  save(at('band.json'), { scenario: 'car.json', vary });
  whole = roadfield(args('whole', '1'));
});

test("a sweep writes validate's rows in the order of the file, a CSV and a report", async () => {
  expect(whole.status, whole.stderr).toBe(0);
  expect(whole.stderr).toMatch(/\[#+-+\] \d+\/36 cases, about .* left/);
  expect(whole.stdout).toContain('3 of 3 settings meet');
  const [json, csv] = tables(at('whole'));
  const { results, pass, failedCases } = JSON.parse(json);
  expect([pass, failedCases]).toEqual([true, []]);
  const alone = { ...SMALL, frequency: 1.1e8, range: { ...SMALL.range, thetaMax: 120 } };
  const expected = (await runScenario(parseScenario(alone, 'car.json'))).results;
  expect(results.slice(5 * expected.length, 6 * expected.length)).toEqual(
    expected.map((row) => ({ ...row, case: 6, varied: { frequency: 1.1e8, 'range.thetaMax': 120 } })),
  );
  expect(results).toHaveLength(36 * expected.length);
  expect(csv.trimEnd().split('\r\n')).toHaveLength(results.length + 1);
  expect(readFileSync(at('whole/report.html'), 'utf8')).toMatch(/range\.thetaMax.*<svg/s);
});

test('killed, then interrupted, on two threads: it repeats no case and ends with the same tables', async () => {
  let finished = {};
  for (const signal of ['SIGKILL', 'SIGINT']) {
    const run = start(args('cut', '2'));
    await until(() => Object.keys(storedCases(at('cut'))).length >= Object.keys(finished).length + 2);
    run.kill(signal);
    expect(await run.ended).toBe(signal);
    expect(storedCases(at('cut'))).toMatchObject(finished);
    finished = storedCases(at('cut'));
  }
  const count = Object.keys(finished).length;
  expect(existsSync(at('cut/results.json'))).toBe(false);
  save(at('cut/cases/.roadfield-999999999-x.partial'), '{"results": [');

  const { status, stderr } = roadfield(args('cut', '2'), { cwd: at('cut') });
  expect(status).toBe(0);
  expect(stderr).toContain(`36 cases, ${count} already stored, ${36 - count} to compute`);
  expect(storedCases(at('cut'))).toMatchObject(finished);
  expect(readdirSync(at('cut/cases'))).toHaveLength(36);
  expect(tables(at('cut'))).toEqual(tables(at('whole')));
});

test('a wider campaign computes only what is new or damaged', async () => {
  const before = JSON.parse(tables(at('whole'))[0]).results;
  truncateSync(at(`whole/cases/${Object.keys(storedCases(at('whole')))[0]}`), 100);
  const wider = { scenario: 'car.json', vary: { ...vary, 'range.thetaMax': [100, 110, 120, 130] } };
  const seen = [];
  const options = { out: at('whole'), pdf: false, threads: 1, onProgress: (progress) => seen.push(progress) };
  const { cases } = await sweep(await parseCampaign(wider, at('wider.json')), options);
  expect(seen.map(({ done }) => done)).toEqual(Array.from({ length: 14 }, (_, i) => 35 + i));
  const kept = cases.filter(({ choices }) => choices[1] < 3).flatMap(({ results }) => results);
  expect(before).toMatchObject(kept);
});

test('failing cases are recorded, and the rest go on', () => {
  save(at('waves.sph'), 'no waves\n');
  const [dipole] = SMALL.sources;
  const sources = [{ ...dipole, position: [5, 0, 0] }, { type: 'spherical-waves', file: 'waves.sph' }, dipole];
  save(at('failing.json'), { scenario: SMALL, vary: { sources } });
  const { status, stdout } = roadfield(args('failing', '1', 'failing.json'));
  expect(status).toBe(3);
  expect(stdout).toContain('2 of 3 cases could not be computed');
  const [json, csv] = tables(at('failing'));
  const { pass, results, failedCases } = JSON.parse(json);
  expect([pass, new Set(results.map((row) => row.case))]).toEqual([false, new Set([3])]);
  expect(failedCases).toMatchObject([
    { case: 1, error: expect.stringContaining('outside the sphere') },
    { case: 2, error: expect.stringContaining('waves.sph') },
  ]);
  expect(json).not.toContain(folder);
  expect(csv).toContain('outside the sphere');
  expect(readFileSync(at('failing/report.html'), 'utf8')).toContain('outside the sphere');
});

test('a missed limit exits with 1, and a misspelt key with 2 before anything is written', () => {
  save(at('strict.json'), { scenario: SMALL, vary: { 'limits.eqc': [-20, -200] } });
  expect(roadfield(args('strict', '1', 'strict.json')).status).toBe(1);
  expect(JSON.parse(tables(at('strict'))[0]).settings.map(({ verdict }) => verdict)).toEqual(['meets', 'misses']);

  save(at('misspelt.json'), { scenario: 'car.json', vary: { 'range.thetamax': [100, 110] } });
  const { status, stderr } = roadfield(args('misspelt', '1', 'misspelt.json'));
  expect([status, existsSync(at('misspelt'))]).toEqual([2, false]);
  expect(stderr).toMatch(/misspelt.json: no case can be run.*did you mean "thetaMax"/s);
});

test('the results do not replace the campaign file', async () => {
  const file = save(at('own/results.json'), { scenario: SMALL, vary: { seed: [1] } });
  await expect(sweep(file, { out: at('own') })).rejects.toThrow(/would replace the input/);
});
