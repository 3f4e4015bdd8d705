import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { transformFile } from '../../measurements/transform-file.ts';
import { faultScan, ON_THE_ROAD } from '../faults.ts';
import { roadfield, scratchFolder } from './run.ts';

const cwd = scratchFolder();
const QUICK = [`--vehicle-box=${ON_THE_ROAD.vehicleBox}`, '--hull', 'cylinder', '--out', 'far.csv'];

it("a reader's warning reaches the terminal once, the JSON and the report, and fails --strict", () => {
  const flags = ['--json', '--report', 'report', '--no-pdf', '--strict'];
  const { status, stdout, stderr } = roadfield(['transform', faultScan('folded'), ...QUICK, ...flags], { cwd });
  expect(stderr.match(/only by the folded rule/g)).toHaveLength(1);
  expect(JSON.parse(stdout).warnings.map(({ code }) => code)).toContain('negative-theta');
  expect(readFileSync(join(cwd, 'report/report.html'), 'utf8')).toContain('only by the folded rule');
  expect([status, stderr]).toEqual([1, expect.stringContaining('--strict allows none')]);
});

it('--strict passes a run with no warning', () => {
  expect(roadfield(['transform', faultScan('base'), ...QUICK, '--strict'], { cwd }).status).toBe(0);
});

it('several files are antennas, named after them', async () => {
  const paths = ['roof.csv.gz', 'rear.csv.gz'].map((name) => join(cwd, name));
  for (const path of paths) copyFileSync(faultScan('base'), path);
  const options = { ...ON_THE_ROAD, hull: 'cylinder' };
  const { results } = await transformFile(paths, options);
  expect(results.map(({ pattern }) => pattern.port)).toEqual(['roof', 'rear']);
  await expect(transformFile([paths[0], paths[0]], options)).rejects.toThrow(/port roof at 200 MHz is in .* already/);
});
