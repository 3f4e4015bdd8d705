// Kinds of fault that users have reported in other programs.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { samplePower } from '../../core/fields/field.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { valueAt } from '../../core/fields/interpolate.ts';
import { peakSample } from '../../core/metrics/directivity.ts';
import { powerDb } from '../../core/units.ts';
import { modeIndex, zeroWaves } from '../../core/waves/expansion.ts';
import { convertFile, writeWaves } from '../../formats/convert.ts';
import { describeFile } from '../../formats/info.ts';
import { readFields, readWaves } from '../../formats/read.ts';
import { writeFields } from '../../formats/write.ts';
import { azimuthCut, traceOf } from '../../reports/cuts.ts';
import { levelMap } from '../../reports/levels.ts';
import { polar } from '../../reports/plots/polar.ts';
import { colourOf, colourScale } from '../../reports/plots/raster.ts';
import { PENS } from '../../reports/plots/traces.ts';
import { roadfield, scratchFolder } from '../cli/run.ts';
import * as make from './fixtures.ts';
import { antenna, fieldOf, filesIn, mismatch, missOf, RAD, range } from './support.ts';

const { read, save, path } = filesIn(scratchFolder());
const ENDINGS = ['csv', 'sph', 'cut', 'ffe', 'ffs', 'ffd'];

/** A short dipole along a unit vector in the x–y plane. */
const dipole = (x, y) => (theta, phi) => {
  const [cos, sin] = [Math.cos(phi * RAD), Math.sin(phi * RAD)];
  return [0, -(x * cos + y * sin) * Math.cos(theta * RAD), 0, x * sin - y * cos];
};

test('one cut, or three components a row, is read; a job that needs the sphere says what is missing', async () => {
  const one = save(make.cut({ across: [0], along: [-180, 30, 13] }));
  expect(missOf((await readFields(one))[0], antenna, make.CUT_VOLTS)).toBeLessThan(1e-10);
  expect(await describeFile(one)).toMatchObject({ peakDirectivityDbi: null, missing: 'φ is 0°, 180° only' });
  await expect(convertFile(one, path('one.sph'))).rejects.toThrow(/needs the whole sphere, and φ is 0°, 180° only/);
  const { field } = await read(make.cut({ cells: (theta, phi) => [...antenna(theta, phi), 7, 7] }));
  expect(field.kind).toBe('near-field');
  expect(missOf(field, antenna, make.CUT_VOLTS)).toBeLessThan(1e-10);
});

test.each([10, 5, 4])('eight cuts at steps of 360°/7, to %i digits, are a regular grid of seven', async (digits) => {
  const across = range(0, 7, 1).map((i) => Number(((i * 360) / 7).toPrecision(Math.max(digits, i > 1 ? 5 : 4))));
  expect((await read(make.cut({ across }))).field.grid.phiDeg).toEqual(regularGrid(30, 180, 360 / 7).phiDeg);
});

test('in a dBi export with −60 and 1.9 the peak is 1.9, and the null stays a null', async () => {
  const file = save(make.cstText({ unit: 'dBi', cells: (theta) => [{ 90: 1.9, 60: -60 }[theta] ?? -3, 0, -200, 0] }));
  expect(await describeFile(file)).toMatchObject({ statedPeak: { db: 1.9 }, peak: { thetaDeg: 90 } });
  const [{ values }] = await readFields(file);
  expect([2, 3].map((row) => 10 * Math.log10(samplePower(values, 12 * row)))).toEqual(
    [-60, 1.9].map((db) => expect.closeTo(db, 9)),
  );
});

test('that null is at the centre of a polar plot, and has the lowest colour of a map', async () => {
  const { field } = await read(make.cstText({ unit: 'dBi', cells: (theta) => [theta === 60 ? -60 : 1.9, 0, -200, 0] }));
  const levels = { unit: 'dBi', db: powerDb };
  const ring = (theta) => {
    const traces = traceOf(field, azimuthCut([theta, theta]), levels, { label: 'cut', pen: PENS.blue });
    const { drawing } = polar({ heading: '', cut: 'azimuth', top: 5, unit: 'dBi' }, traces);
    return /class="trace"[^>]* d="([^"]*)"/.exec(drawing.toHTML())[1];
  };
  expect([ring(60), ring(90)].map((outline) => /[1-9]/.test(outline))).toEqual([false, true]);
  const scale = colourScale('level', -25, 5, 'dBi');
  expect(colourOf(scale, levelMap(field, levels).level(2 * 12))).toBe(scale.colours[0]);
});

test('(θ −40°, φ 30°) and (θ 40°, φ 210°) are one sample', async () => {
  const [negative, positive] = [
    await read(make.table({ thetas: [-40], phis: [30] })),
    await read(make.table({ thetas: [40], phis: [210] })),
  ];
  expect(negative.field.grid).toEqual(positive.field.grid);
  expect(mismatch(positive.field.values, negative.field.values)).toBeLessThan(1e-14);
});

test('φ = −10° of a grid from 0 to 360° is the value at 350°', async () => {
  const { value } = await describeFile(save(make.table({ phis: range(0, 360, 10) })), { at: [60, -10] });
  expect(mismatch(antenna(60, 350), value)).toBeLessThan(1e-14);
  expect(mismatch(antenna(60, 359), valueAt(fieldOf(antenna, regularGrid(2)), -60, 179))).toBeLessThan(1e-3);
  expect(() => valueAt(fieldOf(antenna, { thetaDeg: [60], phiDeg: [0, 10, 20] }), 60, -10)).toThrow(/no samples/);
});

test('a lobe with its −3 dB points at 340° and 20° is 40° wide, across a pole too', async () => {
  const lobe = (offDeg) => [10 ** ((-3 / 20) * (offDeg / 20) ** 2), 0, 0, 0];
  const widths = async (cells) =>
    (await describeFile(save(make.table({ thetas: range(0, 180, 5), phis: range(0, 360, 5), cells })))).beamwidthDeg;
  const ring = await widths((theta, phi) => lobe(Math.hypot(2 * (theta - 90), Math.min(phi, 360 - phi))));
  expect(ring).toEqual({ theta: expect.closeTo(20, 6), phi: expect.closeTo(40, 6) });
  expect(await widths(lobe)).toEqual({ theta: expect.closeTo(40, 6), phi: null });
});

describe.each(ENDINGS)('.%s', (ending) => {
  const through = async (pattern) => {
    await writeFields(path(`through.${ending}`), fieldOf(pattern, regularGrid(10)));
    return (await readFields(path(`through.${ending}`), { stepDeg: 10 }))[0];
  };

  test('a beam at θ = 30°, φ = 30° is still there', async () => {
    const beam = (theta, phi) => {
      const [c, s] = [Math.cos(theta * RAD), Math.sin(theta * RAD)];
      const gain = (1 + c * Math.cos(30 * RAD) + s * 0.5 * Math.cos((phi - 30) * RAD)) ** 12;
      return dipole(-0.5, Math.cos(30 * RAD))(theta, phi).map((part) => gain * part);
    };
    expect(peakSample(await through(beam))).toMatchObject({ thetaDeg: 30, phiDeg: 30 });
  });

  test('x- and y-directed dipoles keep their direction and sign', async () => {
    for (const pattern of [dipole(1, 0), dipole(0, 1)])
      expect(missOf(await through(pattern), pattern)).toBeLessThan(1e-12);
  });

  test('under a German locale the output has decimal points', () => {
    const env = { ...process.env, LANG: 'de_DE.UTF-8', LC_ALL: 'de_DE.UTF-8' };
    const input = save(make.table({ phis: range(0, 337.5, 22.5) }));
    expect(roadfield(['convert', input, path(`de.${ending}`)], { env }).status).toBe(0);
    const last = readFileSync(path(`de.${ending}`), 'utf8')
      .trimEnd()
      .split('\n')
      .at(-1);
    expect(last).toMatch(ending === 'csv' ? /^180,337\.5(,-?\d\.\d+){4}$/ : /^( +-?\d\.\d+E[+-]\d+)+$/);
  });
});

test('x- and y-directed dipoles from a .sph are not swapped, and have the right sign', async () => {
  const q = 5.6030521 / Math.SQRT2;
  const [x, y] = [await read(make.sph([0, 0], [-q, 0], [q, 0])), await read(make.sph([0, 0], [0, -q], [0, -q]))];
  expect(missOf(x.field, dipole(1, 0), 188.365)).toBeLessThan(1e-5);
  expect(missOf(y.field, dipole(0, 1), 188.365)).toBeLessThan(1e-5);
});

test('3.14-114, 1.0D+02 and 1,00000E+01 are 3.14e-114, 100 and 10', async () => {
  const tableText = `# kind: far-field\n${make.NAMES.replaceAll(',', ';')}\n90;0;3.14-114;1.0D+02;1,00000E+01;0`;
  for (const text of [tableText, '90 90 1\n0 0 1\n3.14-114 1.0D+02 1,00000E+01 0\n']) {
    expect([...(await read(text)).field.values]).toEqual([3.14e-114, 100, 10, 0]);
  }
});

test('a very high mode order round-trips, or is refused with the limit', async () => {
  const waves = zeroWaves(400, 1e9);
  waves.te[modeIndex(400, -2)] = 1;
  waves.tm[modeIndex(399, 3) + 1] = 2;
  await writeWaves(path('high.sph'), waves);
  await writeFields(path('again.sph'), await readFields(path('high.sph'), { grid: regularGrid(0.4, 180, 45) }));
  const [back] = await readWaves(path('again.sph'));
  for (const part of ['te', 'tm'])
    expect(mismatch(waves[part], back[part].subarray(0, waves.te.length))).toBeLessThan(1e-10);
  await expect(read(make.sph([1, 0]).replace(' 4 8 1 1', ' 4 8 100000 1'))).rejects.toThrow(
    /line 3: .*limit of mode order 1500/,
  );
  await expect(readFields(path('high.sph'), { radiusM: 15, stepDeg: 30 })).rejects.toThrow(
    /radius of 15 m is too small/,
  );
});
