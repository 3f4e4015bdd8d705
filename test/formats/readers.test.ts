import { describe, expect, test } from 'vitest';
import { valueAt } from '../../core/fields/interpolate.ts';
import { describeFile } from '../../formats/info.ts';
import { readNearFields, readPair } from '../../formats/read.ts';
import { writeFields } from '../../formats/write.ts';
import { scratchFolder } from '../cli/run.ts';
import * as make from './fixtures.ts';
import { antenna, circular, decibels, filesIn, ludwig3, mismatch, missOf, polar, RAD, range } from './support.ts';

const { read, save, path } = filesIn(scratchFolder());
const l3 = (theta, phi) => ludwig3(antenna(theta, phi), phi);
const leftFirst = (parts) => [2, 3, 0, 1].map((i) => polar(circular(parts))[i]);
const signed = { along: [-180, 30, 13], across: range(0, 150, 30) };
const powers = (theta, phi) => polar(antenna(theta, phi)).map((value, i) => (i % 2 ? value : value ** 2));

const FILES = {
  'ticra-cut': {
    polar: make.cut(),
    'blank text lines': make.cut({ title: '' }),
    'signed θ': make.cut(signed),
    'all covered twice': make.cut({ along: [-180, 30, 13] }),
    'Ludwig-3': make.cut({ ...signed, icomp: 3, cells: l3 }),
    circular: make.cut({ ...signed, icomp: 2, cells: (theta, phi) => circular(l3(theta, phi)) }),
    conical: make.cut({ along: [0, 30, 13], across: range(0, 180, 30), icut: 2 }),
    'conical with one value all round each pole': make.cut({
      along: [0, 30, 13],
      across: range(0, 180, 30),
      icut: 2,
      cells: (theta, phi) => antenna(theta, theta % 180 ? phi : 0),
    }),
  },
  'feko-ffe': { plain: make.ffe(), 'no file header': make.ffe().replace(/^##.*\n/, '') },
  'cst-ffs': { plain: make.ffs() },
  'cst-text': {
    volts: make.cstText(),
    dBi: make.cstText({ unit: 'dBi ', cells: (theta, phi) => decibels(antenna(theta, phi)) }),
    'linear directivity': make.cstText({ unit: '   ', cells: powers }),
    'θ to 330°': make.cstText({ thetas: range(0, 330, 30), phis: range(0, 180, 30) }),
    'θ from −180°': make.cstText({ thetas: range(-180, 150, 30), phis: range(-90, 90, 30) }),
    'Ludwig-3': make.cstText({ pair: ['Horiz', 'Verti'], cells: (theta, phi) => polar(l3(theta, phi)) }),
    'circular on θ and φ': make.cstText({ pair: ['Left ', 'Right'], cells: (t, p) => leftFirst(antenna(t, p)) }),
    'circular on Ludwig-3': make.cstText({ pair: ['Left ', 'Right'], cells: (t, p) => leftFirst(l3(t, p)) }),
  },
  'hfss-ffd': { plain: make.ffd(), 'no frequency': make.ffd().replace(/^Freq.*\n/gm, '') },
  'nsi-text': { sphere: make.nsi(), 'one hemisphere twice': make.nsi(range(-90, 90, 15), range(-180, 180, 15)) },
  'mvg-trx': {
    raw: make.rawTrx(),
    'by probe': make.probeTrx(),
    'by probe, in radians': make.probeTrx(RAD),
    far: make.farTrx(),
  },
};

describe.each(Object.entries(FILES))('%s', (format, files) => {
  test.each(Object.entries(files))('%s', async (_, text) => {
    const commas = text.replace(/(\d)\.(\d)/g, '$1,$2');
    for (const content of [text, commas, Buffer.from(`\ufeff${text.replace(/\r*\n/g, '\r\n')}`, 'utf16le')]) {
      const { field, warnings } = await read(content);
      expect(missOf(field, antenna, format === 'ticra-cut' ? make.CUT_VOLTS : 1)).toBeLessThan(1e-10);
      expect(field.grid.phiDeg).toEqual(range(0, 360 - field.grid.phiDeg[1], field.grid.phiDeg[1]));
      expect(warnings).toEqual([]);
    }
    expect((await describeFile(save(text))).format).toBe(format);
  });
});

describe('spherical waves', () => {
  const q = 2.8015261;
  const alongZ = make.sph([-2 * q, 0]);

  test('the check values, in phase', async () => {
    expect(mismatch([0, 188.365, 0, 0], valueAt((await read(alongZ)).field, 90, 0))).toBeLessThan(1e-5);
    const { field } = await read(make.sph([0, 0], [-q, -q], [q, -q]));
    expect(mismatch([0, 0, 0, 188.365], valueAt(field, 90, 135))).toBeLessThan(1e-5);
  });

  test('a radius gives the near field of the dipole', async () => {
    const [near] = await readNearFields(save(alongZ), { radiusM: 0.3, frequencyHz: 299_792_458, stepDeg: 30 });
    const x = 2 * Math.PI * 0.3;
    // Eθ = j·(188.365 V/r)·(1 + 1/(jx) − 1/x²)·exp(−jx)
    const [re, im] = [1 / x, 1 - 1 / x ** 2].map((part) => (188.365 / 0.3) * part);
    const expected = [re * Math.cos(x) + im * Math.sin(x), im * Math.cos(x) - re * Math.sin(x), 0, 0];
    expect(mismatch(expected, valueAt(near, 90, 60))).toBeLessThan(1e-5);
  });

  test('the directivity of a near field is that of its far field', async () => {
    const near = await readNearFields(save(alongZ), { radiusM: 0.3 });
    await writeFields(path('near.csv'), near);
    const { peakDirectivityDbi, radiatedPowerW } = await describeFile(path('near.csv'));
    expect([peakDirectivityDbi, radiatedPowerW]).toEqual([expect.closeTo(1.761, 3), expect.closeTo(394.511, 3)]);
  });

  test('beside another file they are sampled in its directions', async () => {
    const [[waves], [samples]] = await readPair(save(alongZ), save(make.cut()));
    expect(waves.grid).toEqual(samples.grid);
  });

  test('a wrong POWERM gets a warning', async () => {
    expect((await read(alongZ.replace(/^0 15\./m, '0 25.'))).warnings).toEqual(['power-check']);
  });
});

describe('what a file does not hold', () => {
  test('frequencies are picked, never changed', async () => {
    const { fields } = await read(make.probeTrx(), { frequencyHz: 9e8 });
    expect(fields).toMatchObject([{ kind: 'near-field', frequencyHz: 9e8, radiusM: 0.45 }]);
    expect(missOf(fields[0], (theta, phi) => antenna(theta, phi, 1.5))).toBeLessThan(1e-10);
    expect((await read(make.ffe() + make.ffe(7e8))).fields.map((field) => field.frequencyHz)).toEqual([6e8, 7e8]);
    await expect(read(make.ffs(), { frequencyHz: 8e8 })).rejects.toThrow(/only at 600 MHz, 700 MHz/);
  });

  test('sets of cuts', async () => {
    const text = make.cut() + make.cut({ cells: (theta, phi) => antenna(theta, phi, 2) });
    expect((await read(text)).fields.map((field) => field.frequencyHz)).toEqual([undefined, undefined]);
    expect((await read(text, { frequenciesHz: [1, 2] })).fields.map((field) => field.frequencyHz)).toEqual([1, 2]);
    expect(await read(text, { frequencyHz: 5 })).toMatchObject({
      fields: [{ frequencyHz: 5 }],
      warnings: ['first-block'],
    });
    const { field } = await read(text, { block: 2 });
    expect(missOf(field, (theta, phi) => antenna(theta, phi, 2), make.CUT_VOLTS)).toBeLessThan(1e-10);
  });

  test('a near field asks for frequency and radius only when they are needed', async () => {
    const path = save(make.cut({ cells: (theta, phi) => [...antenna(theta, phi), 0, 0] }));
    expect((await describeFile(path)).kind).toBe('near-field');
    await expect(readNearFields(path)).rejects.toThrow(/--frequency/);
    await expect(readNearFields(path, { frequencyHz: 1e9 })).rejects.toThrow(/--radius/);
    await expect(readNearFields(save(make.ffe()))).rejects.toThrow(/holds a far field/);
  });

  test('each radius of an .efe is a field', async () => {
    const { fields } = await read(make.efe());
    expect(fields.map(({ radiusM }) => radiusM)).toEqual([2, 4]);
    expect(missOf(fields[1], antenna, 1 / 4)).toBeLessThan(1e-10);
    await expect(read(make.efe(), { radiusM: 3 })).rejects.toThrow(/only at 2 m, 4 m/);
  });

  test.each([make.ffd(), make.sph([1, 2], [3, 4], [5, 6])])('the other time convention conjugates', async (text) => {
    const [plain, other] = [
      await read(text, { stepDeg: 30 }),
      await read(text, { stepDeg: 30, timeConvention: '-iwt' }),
    ];
    const conjugate = plain.field.values.map((value, at) => (at % 2 ? -value : value));
    expect(mismatch(conjugate, other.field.values)).toBeLessThan(1e-14);
  });

  test('axes of its own, and cuts that reach further on one side, are reported', async () => {
    expect((await read(make.ffs('0 0 0.1'))).warnings).toEqual(['other-frame']);
    expect((await read(make.ffe(6e8, ['#Origin: (0.0, 0.0, 1.0)']))).warnings).toEqual(['other-frame']);
    const { field, warnings } = await read(make.cut({ ...signed, along: [-90, 30, 8] }));
    expect([field.grid.thetaDeg, warnings]).toEqual([[0, 30, 60, 90], ['uneven-cuts']]);
  });
});

const nullAtPole = (theta) => [Math.sin(theta * RAD), 0, Math.sin(theta * RAD), 0];

test.each([
  [make.cut({ icomp: 4 }), /line 2: ICOMP 4 .*no phase/],
  [make.cut({ icomp: 6 }), /line 2: ICOMP 6 holds only ratios/],
  [make.cut().replace(' 7 0 ', ' 6 0 '), /line 9: expected a new cut/],
  ['title\n3150 MHz\n0 2 2 0 1\n1 2 3 4\n1 2 3 4\n', /line 3: this looks like a TICRA .cut/],
  [make.ffd({ thetaFastest: true }), /line 5: .*θ fastest/],
  [`${make.ffd()}1 2 3 4\n`, /line 96: .*follows the last/],
  [make.efe().replace('Spherical', 'Cartesian').replace('"Radius" "Theta" "Phi"', '"X" "Y" "Z"'), /only spherical/],
  [make.efe().replaceAll('(E', '(H'), /only an electric field/],
  [make.ffs().replace('\nFarfield', '\nMultipoles'), /line 5: .*Multipoles/],
  [make.nsi().replace('Th-Phi', 'Az-El'), /line 6: .*not recognised/],
  [make.nsi().replace('Tau = 0.000', 'Tau = 90.0'), /line 1: .*Tau = 0/],
  [make.nsi().split(/^.*X-pol/m)[0], /ends before the X-pol table/],
  [make.cstText().replace('Theta [deg.]  Phi  ', 'Elev. [deg.]  Azim.'), /line 1: .*spherical coordinates/],
  [make.cstText({ pair: ['Left', 'Right'], cells: nullAtPole }), /line 1: .*do not show which/],
  ['Dear colleague,\n', /line 1: .*starts no format/],
  ['', /the file is empty/],
])('refusal %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
