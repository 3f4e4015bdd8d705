import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { valueAt } from '../../core/fields/interpolate.ts';
import { describeFile } from '../../formats/info.ts';
import { readFarFields, readFields, readNearFields } from '../../formats/read.ts';
import { scratchFolder } from '../cli/run.ts';
import { emquest, hfssTraces, satenv } from './exports.ts';
import * as make from './fixtures.ts';
import { antenna, circular, filesIn, ludwig3, mismatch, missOf, polar, RAD, range } from './support.ts';

const { read, save } = filesIn(scratchFolder());
const fault = (name) => fileURLToPath(new URL(`../data/files/${name}.gz`, import.meta.url));
const named = (names, cells, more) => make.table({ names, cells, ...more });

describe('files that the first release refused or misread', () => {
  test.each([
    ['ffd-commas.ffd', {}, 1.606],
    ['cst-elevation-azimuth.txt', {}, 1.76],
    ['cut-three-components.cut', { kind: 'far-field' }, 1.761],
  ])('%s', async (name, options, dbi) =>
    expect((await describeFile(fault(name), options)).peakDirectivityDbi).toBeCloseTo(dbi, 2),
  );

  test.each(['hfss-cang_deg.csv', 'hfss-xyz.csv'])('%s', async (name) => {
    const [field] = await readFields(fault(name));
    expect(field.kind).toBe('far-field');
    expect(mismatch([-0.0098, 0.2165, -0.866, 0.25], valueAt(field, 60, 60))).toBeLessThan(1e-4);
  });

  test.each(['satenv-far.txt', 'radians-four-cuts.txt'])('%s', async (name) => {
    const { field, warnings } = await read(gunzipSync(readFileSync(fault(name))));
    expect(field).toMatchObject({ kind: 'far-field', frequencyHz: 9e8, grid: { thetaDeg: range(0, 180, 30) } });
    const dipole = (theta, phi) => {
      const [ct, st, cp, sp] = [Math.cos(theta * RAD), Math.sin(theta * RAD), Math.cos(phi * RAD), Math.sin(phi * RAD)];
      return [ct * cp - 0.3 * st, 0.5 * ct * sp, -sp, 0.5 * cp];
    };
    expect(missOf(field, dipole)).toBeLessThan(1e-9);
    expect(warnings).toEqual([]);
  });

  test('three components are a far field only if the user says so', async () => {
    const path = fault('cut-three-components.cut');
    await expect(readFarFields(path)).rejects.toThrow(/holds a near field.*--kind far-field/);
    const [field] = await readFields(path, { kind: 'far-field', frequencyHz: 9e8 });
    expect(valueAt(field, 0, 0)[0]).toBeCloseTo(make.CUT_VOLTS);
  });
});

const SAVED = {
  'as written': (text) => text,
  'UTF-16 with CRLF': (text) => Buffer.from(`\ufeff${text.replace(/^\ufeff/, '').replaceAll('\n', '\r\n')}`, 'utf16le'),
  'semicolons and decimal commas': (text) => text.replace(/[,\t]/g, ';').replace(/(\d)\.(\d)/g, '$1,$2'),
  padded: (text) => text.replaceAll('\t', ',').replaceAll('\n', ',,\n'),
  quoted: (text) => text.replaceAll('"', '').replace(/[^\ufeff,\t\n]+/g, '"$&"'),
};

describe.each([
  ['mvg-satenv', satenv(), []],
  ['mvg-satenv', satenv({ withColumn: true }), []],
  ['mvg-satenv', satenv({ perDegree: 1 }), []],
  ['emquest-csv', emquest(), ['format-unconfirmed']],
  ['field-table', hfssTraces(), []],
])('%s %#', (format, text, doubts) => {
  test.each(Object.entries(SAVED))('%s', async (_, saved) => {
    const { fields, warnings } = await read(saved(text), { kind: 'far-field' });
    expect(fields.at(-1).frequencyHz).toBe(1.5e9);
    expect(fields.at(-1).grid).toEqual({ thetaDeg: range(0, 180, 30), phiDeg: range(0, 330, 30) });
    expect(missOf(fields.at(-1))).toBeLessThan(1e-9);
    expect(warnings).toEqual(doubts);
    expect((await describeFile(save(saved(text)), { kind: 'far-field' })).format).toBe(format);
  });
});

describe('EMQuest', () => {
  test('is a near field once it is given a radius', async () => {
    await expect(readNearFields(save(emquest()))).rejects.toThrow(/holds a far field.*--radius/);
    expect(await readNearFields(save(emquest()), { radiusM: 4 })).toHaveLength(2);
  });

  test('may have other sections', async () => {
    const { warnings } = await read(`Total Power,\n,600,Theta Angle,0\n,,0,1\n${emquest().slice(1)}`);
    expect(warnings).toEqual(['passed-over', 'format-unconfirmed']);
  });

  test.each([
    [(text) => text.replace(/,,330.*\n$/, ''), /Phi Phase has 11 of its 12 rows at 1500 MHz/],
    [(text) => text.replace(/Phi Phase.*/s, ''), /Phi Phase has no rows/],
    [(text) => text.replace(/(,,30,)[^,]*/, '$1'), /line 5: a cell is empty/],
    [(text) => text.replace(/(,,30),[^,]*/, '$1'), /line 5: the row has 6 values under 7/],
    [(text) => text.replace(',,30,', ',,31,'), /φ = 30° is not in this place/],
    [(text) => text.replace(',,30,', ',,thirty,'), /line 5: expected two empty cells/],
    [(text) => text.replace(',1500,', ',600,'), /600 MHz twice/],
    [(text) => text.replaceAll(',1500,', ',"1,500",'), /decimals or thousands/],
    [(text) => text.replace('(°)', '(rad)'), /in degrees/],
  ])('is refused when damaged: %#', (damage, cause) => expect(read(damage(emquest()))).rejects.toThrow(cause));
});

function cartesian(theta, phi) {
  const [a, b, c, d] = antenna(theta, phi);
  const [cos, sin] = [Math.cos(theta * RAD), Math.sin(theta * RAD)];
  return [...ludwig3([cos * a, cos * b, c, d], phi), -sin * a, -sin * b];
}
const hfss = (...components) =>
  ['Theta [deg]', 'Phi [deg]', ...components.flatMap((name) => [`re(${name}) [V]`, `im(${name}) [V]`])].join();
const byElevation = (elevation, azimuth) => antenna(90 - elevation, azimuth);
const upwards = (elevation, azimuth) => byElevation(elevation, azimuth).map((part, i) => (i < 2 ? -part : part));
const sky = { thetas: range(-90, 90, 30), phis: range(-180, 150, 30) };

test.each([
  ['x, y and z', named(hfss('rEX', 'rEY', 'rEZ'), cartesian), []],
  ['Ludwig-3', named(hfss('rEL3X', 'rEL3Y'), (t, p) => ludwig3(antenna(t, p), p)), []],
  ['circular on θ and φ', named(hfss('rERHCP', 'rELHCP'), (t, p) => circular(antenna(t, p))), []],
  [
    'the same with no pole',
    named(hfss('rERHCP', 'rELHCP'), (t, p) => circular(antenna(t, p)), { thetas: [30, 60] }),
    [],
  ],
  ['the same by other names', named(hfss('rhcp', 'lhcp'), (t, p) => circular(antenna(t, p))), []],
  [
    'continuous angles in radians',
    named(
      'Theta [deg],Phi [deg],cmag(rETheta) [nV],cang_rad(rETheta) [rad],mag(rEPhi) [nV],ang_rad(rEPhi) []',
      (t, p) => polar(antenna(t, p)).map((value, i) => value * (i % 2 ? RAD : 1e9)),
    ),
    [],
  ],
  ['elevation', named('El,Az,etheta_re,etheta_im,ephi_re,ephi_im', byElevation, sky), ['other-frame']],
  ['its own components', named('El [deg],Az [deg],re(rEEl),im(rEEl),re(rEAz),im(rEAz)', upwards, sky), ['other-frame']],
  [
    'elevation above the horizon',
    named('elevation_above_horizon_deg,azimuth_deg,eth_re,eth_im,eph_re,eph_im', byElevation, { thetas: [0, 30, 60] }),
    [],
  ],
  [
    "CST's elevation",
    make
      .cstText({ ...sky, pair: ['Elev.', 'Azim.'], cells: (e, a) => polar(upwards(e, a)) })
      .replace(/Theta *\[deg.\] +Phi */, 'Elev. [deg.] Azim. '),
    ['other-frame'],
  ],
])('%s', async (_, text, doubts) => {
  const { field, warnings } = await read(text);
  expect(missOf(field)).toBeLessThan(1e-10);
  expect(warnings).toEqual(doubts);
});

describe('a unit is never passed over', () => {
  const withHeader = (line) => make.table().replace('# frequency_hz: 600000000', line);
  const withColumn = (name, value) =>
    named(`${make.NAMES},${name}`, (t, p) => [...antenna(t, p), value]).replace(/^#.*\n/gm, '');

  test.each([
    [withHeader('Frequency=900(MHz)'), { frequencyHz: 9e8 }],
    [withHeader('# radius [in]: 100').replace('far-', 'near-'), { radiusM: 2.54 }],
    [withColumn('radius_in', 100), { radiusM: 2.54 }],
  ])('%#', async (text, facts) => expect((await read(text)).field).toMatchObject(facts));

  test.each([
    [withColumn('Freq [THz]', 0.1), /line 1: the unit of the column "Freq \[THz\]"/],
    [named(make.NAMES.replaceAll('_deg', ''), antenna, { thetas: [0, 1, 2], phis: [0, 1.5] }), /radians or degrees/],
    [named(make.NAMES.replace('_deg', ''), antenna, { thetas: [0, 1.5, 3] }), /"theta" .*radians or degrees/],
    [make.table({ thetas: [0, Math.PI], phis: [0, 2, 4] }), /line 4: .*look like radians/],
    [make.cstText({ unit: 'dB(nV)' }), /unit "dB\(nV\)" is not known/],
    [make.rawTrx().replace(/(Frequency\s+)5/, '$16'), /must be 5, hertz/],
  ])('%# is refused', (text, cause) => expect(read(text)).rejects.toThrow(cause));

  test.each([
    [
      named('theta_deg,phi_deg,eth_mag,eth_phase_deg,eph_mag,eph_phase_deg', () => [1, 3.14, 1, -2], { thetas: [30] }),
      'phase-unit',
    ],
    [withHeader('# Frequency: 600'), 'frequency-unit'],
    [`# kind: far-field\n${withColumn('Freq', 2.4)}`, 'frequency-unit'],
    [make.ffe(6e8, ['#U-Vector: (-1, 0, 0)']), 'other-frame'],
    [make.cstText({ unit: 'V/m' }), 'unscaled'],
  ])('%# is doubted', async (text, code) => expect((await read(text)).warnings).toEqual([code]));
});
