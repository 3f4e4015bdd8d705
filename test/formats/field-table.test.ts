import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { writeFields } from '../../formats/write.ts';
import { scratchFolder } from '../cli/run.ts';
import { NAMES, table } from './fixtures.ts';
import {
  antenna,
  circular,
  decibels,
  fieldOf,
  filesIn,
  foldedAntenna,
  ludwig3,
  missOf,
  polar,
  RAD,
  range,
} from './support.ts';

const { read, path } = filesIn(scratchFolder());
const clean = table();
const lines = clean.trimEnd().split('\n');
const [header, rows] = [lines.slice(0, 3), lines.slice(3)];
const eachLine = (change) => lines.map(change).join('\n');
const eachRow = (change) => eachLine((line, i) => (i < 2 ? line : change(line.split(','), i === 2)));
const named = (names, cells = antenna) => table({ names, cells });
const german = clean.replaceAll(',', ';').replaceAll('.', ',');

const SAVED = {
  'semicolons and decimal commas': german,
  'tabs and decimal commas': german.replaceAll(';', '\t'),
  'decimal commas in quotes': eachRow((cells) => cells.map((cell) => `"${cell.replace('.', ',')}"`).join(',')),
  'aligned by blanks': eachRow((cells) => cells.map((cell) => cell.padStart(26)).join('')),
  'a byte-order mark and CRLF': `\ufeff${clean.replaceAll('\n', '\r\n')}`,
  'CR alone': clean.replaceAll('\n', '\r'),
  'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
  'big-endian UTF-16 with no mark, gzipped': gzipSync(Buffer.from(clean, 'utf16le').swap16()),
  'Windows-1252': Buffer.from(clean.replace('theta_deg,phi_deg', 'Theta (°),Phi (°)'), 'latin1'),
  'everything quoted': eachLine((line) =>
    line
      .split(',')
      .map((cell) => `"${cell}"`)
      .join(','),
  ),
  'titles and empty rows': `sep=,\nTheta, phi and frequency of car 7\n\n${lines.join('\n,,,,,\n\n')}`,
  'padded header lines': eachLine((line, i) => (i < 2 ? `${line},,,,,` : line)),
  'a frequency as a spreadsheet shows it': german.replace('600000000', '6,00E+08;;;;;'),
  'key and value in two cells': clean
    .replace('# kind: far-field', 'Kind,Far Field,,,,')
    .replace(': 600000000', ':,"600,000,000"'),
  'a frequency with its unit': clean.replace('frequency_hz: 600000000', 'Frequency = 0.6 GHz'),
  'upper case': clean.toUpperCase(),
  'columns and rows reversed': [
    ...header.slice(0, 2),
    ...[NAMES, ...rows.toReversed()].map((line) => line.split(',').reverse()),
  ].join('\n'),
  'an index and a note': eachRow((cells, isNames) =>
    [isNames ? '' : 7, ...cells, isNames ? 'note' : '"a, b\nc"'].join(','),
  ),
  'names in a comment': clean.replace(NAMES, `# ${NAMES}`),
  'a row of units': clean.replace(NAMES, 'Theta,Phi,Re(Eθ),Im(Eθ),Re(Eφ),Im(Eφ)\ndeg,deg,V,V,V,V'),
  'units repeated, in a row and in cells': clean.replace(NAMES, `${NAMES}\n-,deg,-,-,-,-`).replace(/^\d+/gm, '$& deg'),
  'a code fence and a remark': `\`\`\`csv\nFrequency: sweep 3\n${clean}\`\`\`\n`,
  'true minus signs': eachRow((cells) => cells.join(',').replaceAll('-', '−')),
  'rows and names repeated': clean + clean,
  'other spellings': named('Theta [deg],Phi [deg],E_theta real,E_theta imag,Real Ephi,Imag Ephi'),
  millivolts: named('theta,phi,re(rETheta) [mV],im(rETheta) [mV],re(rEPhi) [mV],im(rEPhi) [mV]', (t, p) =>
    antenna(t, p).map((v) => 1e3 * v),
  ),
  'magnitude and phase': named('theta,phi,|Eθ|,etheta_phase,ephi_mag,arg(Ephi)', (t, p) => polar(antenna(t, p))),
  'dB and phase': named('theta,phi,etheta_db,etheta_deg,Ephi Mag (dB),Ephi Phase (deg)', (t, p) =>
    decibels(antenna(t, p)),
  ),
  radians: named('theta_rad,phi_rad,eth_abs,eth_phase_rad,eph_abs,eph_phase_rad', (t, p) =>
    polar(antenna(t, p)).map((v, i) => (i % 2 ? v * RAD : v)),
  ).replace(/^(\d+),(\d+)/gm, (_, t, p) => `${(t * RAD).toFixed(6)},${(p * RAD).toFixed(6)}`),
  circular: named('theta,phi,rhcp_re,rhcp_im,lhcp_re,lhcp_im', (t, p) => circular(ludwig3(antenna(t, p), p))),
  'both ends of φ, from −180°': table({ phis: range(-180, 180, 30) }),
  'each pole once': clean.replace(/^(0|180),[1-9].*\n/gm, ''),
};

test.each(Object.entries(SAVED))('%s', async (_, content) => {
  const { fields, warnings } = await read(content);
  expect(fields).toMatchObject([{ kind: 'far-field', frequencyHz: 6e8 }]);
  expect(fields[0].grid).toEqual({ thetaDeg: range(0, 180, 30), phiDeg: range(0, 330, 30) });
  expect(missOf(fields[0])).toBeLessThan(1e-13);
  expect(warnings).toEqual([]);
});

describe.each([170, 180])('θ from −110° to 110° with φ to %i°', (lastPhi) => {
  const grid = { thetas: range(-110, 110, 10), phis: range(0, lastPhi, 10) };
  const monopole = (theta) => [Math.sin(theta * RAD), 0, 0, 0];
  // Null in the plane of the seam, where only a residue of the wrong symmetry is left.
  const split = (theta, phi) => [
    Math.sin(theta * RAD) * Math.sin(phi * RAD) * Math.sin(theta * RAD) + 1e-15 * Math.abs(Math.sin(theta * RAD)),
    0,
    0,
    0,
  ];
  const poleWithPositiveSide = (theta, phi) => (theta === 0 ? antenna(0, phi) : foldedAntenna(theta, phi));

  test.each([
    ['continuous', antenna, antenna, []],
    ['continuous, with a null at the pole', monopole, monopole, []],
    ['continuous, with a null along the seam', split, split, []],
    ['folded', foldedAntenna, antenna, ['negative-theta']],
    ['folded, with the pole on the positive side', poleWithPositiveSide, antenna, ['negative-theta']],
  ])('%s', async (_, cells, pattern, codes) => {
    const { field, warnings } = await read(table({ ...grid, cells }));
    expect(field.grid).toEqual({ thetaDeg: range(0, 110, 10), phiDeg: range(0, 350, 10) });
    expect(missOf(field, pattern)).toBeLessThan(1e-13);
    expect(warnings).toEqual(codes);
  });
});

test('several frequencies, in a column or in joined tables', async () => {
  const column = [header[0], `Freq (MHz),${NAMES}`, ...rows.flatMap((row) => [`700,${row}`, `600,${row}`])].join('\n');
  for (const text of [column, clean + clean.replace('600000000', '7e8')]) {
    const { fields } = await read(text);
    expect(fields.map((field) => [field.frequencyHz, missOf(field) < 1e-13])).toEqual([
      [6e8, true],
      [7e8, true],
    ]);
  }
});

test('seven whole numbers a row are not taken for a .cut', async () => {
  const { field } = await read(
    '# kind: far-field\nFreq\tTheta\tPhi\tEth re\tEth im\tEph re\tEph im\n5\t1\t2\t0\t1\t1\t2\n',
  );
  expect([...field.values]).toEqual([0, 1, 1, 2]);
});

test('a whole ring that is missing gets a warning', async () => {
  const { warnings } = await read(table({ thetas: range(0, 110, 10).filter((theta) => theta !== 50) }));
  expect(warnings).toEqual(['skipped-angle']);
});

test('a stated time convention is applied, and a wrong sign of Eφ is noticed', async () => {
  const signed = (signs) => table({ cells: (t, p) => antenna(t, p).map((value, i) => signs[i] * value) });
  expect(missOf((await read(`# time_convention: exp(-iwt)\n${signed([1, -1, 1, -1])}`)).field)).toBeLessThan(1e-13);
  expect((await read(signed([1, 1, -1, -1]))).warnings).toEqual(['pole-test']);
});

const withRow = (change) => eachLine((line, i) => (i === 19 ? change(line) : line));
const withCell = (cell) => withRow((line) => line.replace(/[^,]*$/, cell));

test.each([
  [withCell('NaN'), /line 20: ephi_im is "NaN"/],
  [withCell('1e999'), /line 20: ephi_im is "1e999"/],
  [withCell('1e200'), /line 20: a value is beyond the limit/],
  [withCell('0.5x'), /line 20: ephi_im is "0.5x"/],
  [withCell(''), /line 20: ephi_im is empty/],
  [withCell('0,5'), /line 20: the row has 7 cells .*decimal commas/],
  [withCell('"1,234"'), /line 20: a comma here may mark decimals or thousands/],
  [withRow(() => ''), /line 19: the sample at θ = 30°, φ = 120°, next to this one, is missing/],
  [withRow((line) => line.replace('30,', '31,')), /line 20: the sample at θ = 31°, φ = 120° stands alone/],
  [clean.replace(/^0,30,.*\n/m, ''), /line 4: the sample at θ = 0°, φ = 30°/],
  [`${clean}30,120,1,2,3,4\n`, /line 88: .*given twice with different values, here and on line 20/],
  [
    named('theta,phi,etheta_re,etheta_im,ephi_re,gain'),
    /line 3: the table has no column ephi_im; not understood: "gain"/,
  ],
  [named('elevation,azimuth,etheta_re,etheta_im,ephi_re,ephi_im'), /line 3: an elevation may count/],
  [named('theta,phi,eth_mag,eth_phase,eph_mag,eph_phase', () => [1, 2, 1, -3]), /line 3: .*radians or degrees/],
  [named('theta,phi,eth_mag,eth_deg,eph_mag,eph_deg', () => [-20, 2, -30, 3]), /line 4: .*if it is in dB/],
  [table({ names: NAMES.replaceAll('_deg', ''), thetas: [0, 1.5], phis: [0, 3] }), /radians or degrees/],
  [clean.replace(`${NAMES}\n`, ''), /line 3: numbers start here with no line of column names/],
  [clean.replace('far-field', 'mid-field'), /line 1: kind must be/],
  [clean.replace(/^# kind.*\n/, ''), /near or a far field.*--kind/],
  [clean.replace('600000000', '-1'), /line 2: frequency_hz must be/],
  [clean.replace('_hz: 600000000', '_mhz: 2,450'), /line 2: .*decimals or thousands/],
  [`# frequency_hz: 5e8\n${clean}`, /line 3: .*something else on an earlier line/],
  [header.join('\n'), /no rows/],
  [Buffer.from('PK\x03\x04'), /save the sheet as CSV/],
])('refusal %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('what is written has the fixed layout, and metadata stays text', async () => {
  const metadata = { ground: '4.61,0', box: '-2,2,-1,1', note: 'a\nb,=SUM(A1)', kind: 'x' };
  const near = { kind: 'near-field', radiusM: 4, metadata };
  await writeFields(
    path('near.csv'),
    fieldOf(() => [0.0123, -45, 1e-7, 0], { thetaDeg: [0], phiDeg: [0] }, near),
  );
  expect(readFileSync(path('near.csv'), 'utf8').split('\n')).toEqual([
    ...['# kind: near-field', '# frequency_hz: 600000000', '# radius_m: 4'],
    ...['# ground: 4.61,0', '# box: -2,2,-1,1', "# note: a b,'=SUM(A1)"],
    ...[NAMES, '0,0,0.0123,-45,1e-07,0', ''],
  ]);
});
