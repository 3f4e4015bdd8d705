import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readFarFields } from '../../formats/read.ts';
import { transformFile } from '../../measurements/transform-file.ts';
import { renderSummary } from '../../reports/terminal.ts';
import { loadScenario } from '../../scenarios/load/scenario.ts';
import { runScenario } from '../../scenarios/run/scenario.ts';
import { roadfield, scratchFolder } from '../cli/run.ts';
import { faultScan, ON_THE_ROAD } from '../faults.ts';
import { plotValues, tableRows, textOf } from './read.ts';

const folder = scratchFolder();

async function reportOf(name, options = {}) {
  const dir = join(folder, name);
  await transformFile(faultScan(name), { ...ON_THE_ROAD, ...options, report: { dir, pdf: false } });
  return readFileSync(join(dir, 'report.html'), 'utf8');
}

function expectToHold(cell, truth) {
  const [low, high] = cell.split(' to ').map((end) => Number(end.replace('−', '-')));
  expect([low <= truth, truth <= high], `${cell} must hold ${truth}`).toEqual([true, true]);
}

const pageOne = (html) => tableRows(html, /elevations of 0–20°/);

describe('a level whose radiated power is partly hidden has an interval that holds the truth', () => {
  it('for a low dipole over a metal floor', async () => {
    const [, onMetal] = pageOne(await reportOf('metal-floor-dbi', { floor: 'pec', ground: 'pec' }));
    expectToHold(onMetal[3], -5.6);
  });

  it('for a low source that radiates downwards', async () => {
    const rows = tableRows(await reportOf('low-source-dbi'), /bands of elevation/);
    expect(rows[5].slice(0, 2)).toEqual(['Over asphalt', '0–10°']);
    // Over the road coupling could be anything from nothing to most of so weak a field.
    if (rows[5][3] !== 'not determined') expectToHold(rows[5][3], -8.4);
    // A Huygens source has 3/4 of an isotropic source's power at right angles to its beam.
    expectToHold(rows[0][3], -1.25);
  });

  it('for a low dipole, on a page that goes by total95 and says what would narrow it', async () => {
    const html = await reportOf('low-dipole-dbi');
    expectToHold(pageOne(html)[1][3], 4.1);
    expect(textOf(html)).toMatch(/not good to −30 dB all round.*noise and truncation reach −\d.*and coupling −\d/);
    expect(textOf(html)).toContain('A model of the body would pay');
    expect(Object.keys(plotValues(html, 'azimuth-cut'))).toContain('total95, upper');
  });
});

it('trusts nothing, and determines no level, after a slip that stands', async () => {
  const html = await reportOf('other-time-convention');
  expect(textOf(html)).toContain('Measured, not trusted');
  expect(tableRows(html, /The trusted region/).map((row) => row[1])).toEqual(['none', 'none']);
  for (const row of pageOne(html)) expect(row.filter((cell) => cell === 'not determined')).toHaveLength(4);
});

it('gives the trusted share of the window at frequencies whose patterns are not kept', async () => {
  const outcome = await runScenario(await loadScenario(faultScan('pickup.yaml')));
  expect(outcome.frequencies.map(({ frequencyHz }) => frequencyHz)).not.toContain(791e6);
  const shareAt = (megahertz) => new RegExp(`${megahertz} MHz.*θ 70–90° +(\\d+) %`).exec(renderSummary(outcome))?.[1];
  expect(Math.abs(shareAt(791) - shareAt(862))).toBeLessThan(15);
});

it('the commands give both bars, and keep the meaning of `trusted`', async () => {
  const run = (...words) => roadfield(words, { cwd: folder }).stdout;
  const scan = [faultScan('low-dipole-dbi'), `--vehicle-box=${ON_THE_ROAD.vehicleBox}`, '--hull=cylinder'];
  const road = ['--ground=asphalt', '--wheels-z=-0.4'];
  const [result] = JSON.parse(run('transform', ...scan, ...road, '--out=road.csv', '--json')).results;
  expect(result.trusted.thetaDeg[0]).toBeLessThanOrEqual(80);
  expect(result.trustedTotal.thetaDeg?.[0] ?? 90).toBeGreaterThan(80);
  expect(result.bodyWouldPay).toBe(true);
  run('transform', ...scan, '--out=free.csv');
  expect(run('info', 'free.csv')).toMatch(/peak directivity +[\d.]+ dBi \((not determined by|.* within) its bars\)/);
  run('ground', 'free.csv', ...road, '--out=later.csv');
  const [[direct], [later]] = await Promise.all(
    ['road.csv', 'later.csv'].map((name) => readFarFields(join(folder, name))),
  );
  const at = 16 * direct.grid.phiDeg.length;
  expect(later.total95[at] / direct.total95[at]).toBeCloseTo(1, 1);
});
