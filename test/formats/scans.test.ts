import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { regularGrid } from '../../core/fields/grid.ts';
import { readFields } from '../../formats/read.ts';
import { readScans } from '../../formats/scans.ts';
import { writeFields } from '../../formats/write.ts';
import { compareFiles } from '../../measurements/compare-files.ts';
import { scratchFolder } from '../cli/run.ts';

const folder = scratchFolder();
const NAMES = 'theta_deg,phi_deg,etheta_re,etheta_im,ephi_re,ephi_im';
const rad = (deg) => (deg * Math.PI) / 180;
/** The vector (1, 0, 0.5j) along the unit vectors of θ and φ, for a signed θ too. */
const fieldAt = (theta, phi) => [
  Math.cos(rad(theta)) * Math.cos(rad(phi)),
  -0.5 * Math.sin(rad(theta)),
  -Math.sin(rad(phi)),
  0,
];
const steps = (from, to, step) => Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
const mesh = (thetas, phis) => thetas.flatMap((theta) => phis.map((phi) => [theta, phi]));
const TIDY = mesh(steps(0, 110, 10), steps(0, 350, 10));
const rowsOf = (directions) => directions.map(([theta, phi]) => [theta, phi, ...fieldAt(theta, phi)]);

let files = 0;
function table(rows, names = NAMES) {
  const path = join(folder, `${files++}.csv`);
  writeFileSync(path, ['# kind: near-field', '# frequency_hz: 2e8', '# radius_m: 4', names, ...rows].join('\n'));
  return path;
}

async function read(path) {
  const warnings = [];
  return { scans: await readScans(path, { onWarning: (warning) => warnings.push(warning) }), warnings };
}

function expectTrueField({ thetaDeg, phiDeg, values }, count) {
  expect(thetaDeg).toHaveLength(count);
  const truth = [...thetaDeg].flatMap((theta, i) => fieldAt(theta, phiDeg[i]));
  expect(Math.max(...truth.map((value, at) => Math.abs(value - values[at])))).toBeLessThan(1e-9);
  expect([...thetaDeg, ...phiDeg].every((deg) => deg >= 0 && deg < 360)).toBe(true);
}

describe('a scan', () => {
  it('stays on its grid where it fills one', async () => {
    const path = table(rowsOf(TIDY));
    expect(await readScans(path)).toEqual(await readFields(path));
  });

  it.each([
    ['missing samples', TIDY.filter((_, i) => i % 100 !== 50), ['missing-samples']],
    ['logged angles', TIDY.map(([theta, phi], i) => [theta, phi + 0.1 * Math.sin(i)]), []],
    ['fewer samples near the pole', TIDY.filter(([theta, phi]) => theta > 20 || phi % 40 === 0), []],
    ['probes that miss the pole', mesh(steps(-110, 110, 3), steps(0, 180, 3)), []],
    ['a spiral', steps(0, 2999, 1).map((i) => [i / 30, (i * 137.508) % 360]), []],
  ])('is read with %s', async (_, directions, codes) => {
    const path = table(rowsOf(directions));
    const { scans, warnings } = await read(path);
    expectTrueField(scans[0], directions.length);
    expect(warnings.map(({ code }) => code)).toEqual(codes);
    await writeFields(`${path}.csv`, scans);
    expectTrueField((await readScans(`${path}.csv`))[0], directions.length);
  });

  it('is unfolded by the rule that its cuts show', async () => {
    const rows = rowsOf(mesh(steps(-110, 110, 3), steps(0, 180, 3)));
    const { scans, warnings } = await read(table(rows.map((row) => row.map((n, i) => (i > 1 && row[0] < 0 ? -n : n)))));
    expectTrueField(scans[0], rows.length);
    expect(warnings.map(({ code }) => code)).toEqual(['negative-theta']);
  });

  it('may repeat a sample, but not hold a second antenna unnamed', async () => {
    const again = (factor) => table([...rowsOf(TIDY), ...rowsOf(TIDY).map((row) => row.with(2, factor * row[2]))]);
    expect((await readScans(again(1.01)))[0].thetaDeg).toHaveLength(2 * TIDY.length);
    await expect(readScans(again(0.3))).rejects.toThrow(/line 437: .* given twice .* frequencies or ports/);
  });

  it('may give each sample a radius or a position', async () => {
    const radiusAt = (theta) => 4 + 0.01 * Math.sin(theta);
    const rows = rowsOf(TIDY.slice(36));
    const placed = rows.map(([theta, phi, ...field]) => {
      const [across, z] = [Math.sin, Math.cos].map((part) => 1000 * radiusAt(theta) * part(rad(theta)));
      return [across * Math.cos(rad(phi)), across * Math.sin(rad(phi)), z, ...field];
    });
    for (const path of [
      table(
        rows.map((row) => [...row, radiusAt(row[0])]),
        `${NAMES},radius_m`,
      ),
      table(placed, NAMES.replace('theta_deg,phi_deg', 'x_mm,y_mm,z_mm')),
    ]) {
      await writeFields(`${path}.csv`, await readScans(path));
      const [scan, ...others] = await readScans(`${path}.csv`);
      expectTrueField(scan, rows.length);
      expect([others.length, scan.radiusM]).toEqual([0, 4]);
      for (const [i, [theta]] of rows.entries()) expect(scan.radiiM[i]).toBeCloseTo(radiusAt(theta), 9);
      await expect(readFields(path)).rejects.toThrow(/differ in their radius/);
    }
  });

  it('names every row that its steps skip', async () => {
    const { warnings } = await read(
      table(
        rowsOf(
          mesh(
            steps(0, 110, 5).filter((t) => t !== 40 && t !== 75),
            [0, 120, 240],
          ),
        ),
      ),
    );
    expect(warnings[0].message).toMatch(/θ = 40°, 75°, which have no samples/);
  });
});

describe('ports', () => {
  const pattern = (port, level) => {
    const column = (value) => new Float64Array(12).fill(value);
    const extras = { error95: column(level / 8), total95: column(level / 4), gainDbi: column(-level) };
    const values = new Float64Array(48).fill(level);
    return { kind: 'far-field', frequencyHz: 1e8, grid: regularGrid(90), values, ...extras, port };
  };

  it('come back with their names and columns, and no name is a formula', async () => {
    const fields = ['=1+1', 'LTE 2', 'LTE 10', 'roof, "left"', '屋根'].map((port, i) => pattern(port, i + 1));
    const path = join(folder, 'ports.csv');
    await writeFields(path, fields);
    expect(readFileSync(path, 'utf8')).toMatch(/ephi_im,error95,total95,gain_dbi,port\n.*,'=1\+1\n/);
    expect(await readFields(path)).toEqual(fields);
    expect(await readFields(path, { port: 'LTE 10' })).toEqual([fields[2]]);
    await expect(readFields(path, { port: '3' })).rejects.toThrow(/no port "3", only "=1\+1", "LTE 2"/);
  });

  it('are told apart in any order and spelling of the rows', async () => {
    const rows = rowsOf(TIDY).flatMap((row, i) => [
      [i % 2 ? '"b"' : ' b ', ...row],
      ['a', ...row.with(5, i % 3 ? 1 : "'1")],
    ]);
    const [a, b] = await readScans(table(rows, `Port,${NAMES}`));
    expect([a.port, a.values[3], b.port, b.values[3]]).toEqual(['a', 1, 'b', 0]);
  });

  it('are compared by name', async () => {
    const [first, second] = ['first.csv', 'second.csv'].map((name) => join(folder, name));
    await writeFields(first, [pattern('b', 2)]);
    await writeFields(second, [pattern('a', 1), pattern('b', 2.2)]);
    expect((await compareFiles(first, second)).enlDb).toBeCloseTo(-20, 6);
  });
});
