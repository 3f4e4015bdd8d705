import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../core/errors.ts';
import { regularGrid } from '../../core/fields/grid.ts';
import { seededRandom } from '../../core/random.ts';
import { Printer } from '../../formats/bytes/printer.ts';
import { parseNumber } from '../../formats/bytes/scanner.ts';
import { describeFile } from '../../formats/info.ts';
import { readFields } from '../../formats/read.ts';
import { writeFields } from '../../formats/write.ts';
import { scratchFolder } from '../cli/run.ts';
import { emquest, hfssTraces, satenv } from './exports.ts';
import * as make from './fixtures.ts';
import { hasNec2c, solve } from './nec.ts';
import { antenna, fieldOf, filesIn, mismatch, missOf, range } from './support.ts';

const folder = scratchFolder();
const { save, path } = filesIn(folder);

const spheres = fc
  .tuple(fc.integer({ min: 2, max: 19 }), fc.integer({ min: 3, max: 23 }))
  .map(([rows, columns]) => regularGrid(180 / rows, 180, 360 / columns));
const sectors = fc
  .tuple(...[40, 9, 8, 359, 9, 8].map((max) => fc.nat(max)))
  .map(([theta, thetaStep, rows, phi, phiStep, columns]) => ({
    thetaDeg: range(0, rows, 1).map((i) => theta + i * (thetaStep + 0.125)),
    phiDeg: range(0, columns, 1)
      .map((i) => (phi + i * (phiStep + 0.375)) % 360)
      .sort((a, b) => a - b),
  }));
const frequencies = fc.uniqueArray(fc.integer({ min: 1e3, max: 1e8 }), { minLength: 1, maxLength: 3 });

test.each([
  ['csv', 'far-field'],
  ['csv.gz', 'near-field'],
  ['cut', 'far-field'],
  ['cut', 'near-field'],
  ['ffe', 'far-field'],
  ['efe', 'near-field'],
  ['ffs', 'far-field'],
  ['ffd.gz', 'far-field'],
])('.%s gives back a %s', async (ending, kind) => {
  const grids = ending === 'ffs' ? spheres : fc.oneof(spheres, sectors);
  const property = fc.asyncProperty(grids, frequencies, fc.integer({ min: -30, max: 30 }), async (grid, kHz, power) => {
    const random = seededRandom(power);
    const radiusM = kind === 'near-field' ? 3.25 : undefined;
    const noise = () => range(1, 4, 1).map(() => random.normal() * 10 ** power);
    const fields = kHz
      .toSorted((a, b) => a - b)
      .map((f) => fieldOf(noise, grid, { kind, radiusM, frequencyHz: 1e3 * f }));
    if (ending === 'csv')
      for (const field of fields) field.error95 = field.values.slice(0, field.values.length / 4).map(Math.abs);
    await writeFields(path(`trip.${ending}`), fields);
    const back = await readFields(path(`trip.${ending}`), ending === 'cut' ? { radiusM } : {});
    const facts = (field) => [field.kind, field.frequencyHz, field.radiusM];
    expect(back.map(facts)).toEqual(fields.map(facts));
    for (const [i, field] of fields.entries()) {
      for (const axis of ['thetaDeg', 'phiDeg'])
        expect(back[i].grid[axis]).toEqual(grid[axis].map((deg) => expect.closeTo(deg, 9)));
      expect(mismatch(field.values, back[i].values)).toBeLessThan(1e-13);
      if (field.error95) expect(mismatch(field.error95, back[i].error95)).toBeLessThan(1e-13);
    }
  });
  await fc.assert(property);
});

test('.sph gives back a field that its grid resolves', async () => {
  const property = fc.asyncProperty(fc.integer({ min: 0, max: 60 }), frequencies, async (tenths, kHz) => {
    const pattern = (theta, phi) => antenna(theta, phi, tenths / 10);
    const fields = kHz.map((f) => fieldOf(pattern, regularGrid(7.5), { frequencyHz: 1e3 * f }));
    expect(await writeFields(path('trip.sph'), fields)).toEqual([]);
    const back = await readFields(path('trip.sph'), { stepDeg: 20 });
    expect(back.map((field) => field.frequencyHz)).toEqual(kHz.map((f) => 1e3 * f));
    for (const field of back) expect(missOf(field, pattern)).toBeLessThan(1e-11);
  });
  await fc.assert(property, { numRuns: 10 });
});

test('the rows of a table are read as JavaScript reads their numbers', async () => {
  const digits = (least, most) => fc.stringMatching(new RegExp(`^\\d{${least},${most}}$`));
  const exponent = fc.oneof(
    fc.constant(''),
    fc.integer({ min: -290, max: 70 }).map((power) => `e${power}`),
  );
  const token = fc.tuple(fc.constantFrom('', '-', '+'), digits(1, 22), fc.constant('.'), digits(0, 25), exponent);
  const property = fc.asyncProperty(fc.array(token, { minLength: 48, maxLength: 48 }), async (parts) => {
    const tokens = parts.map((part) => part.join(''));
    const cells = (_, phi) => tokens.slice((4 * phi) / 30, (4 * phi) / 30 + 4);
    const [{ values }] = await readFields(save(make.table({ thetas: [90], cells })));
    const isWrong = (text, i) => !(Math.abs(values[i] - Number(text)) <= 6e-16 * Math.abs(text) + 1e-320);
    expect(tokens.filter(isWrong)).toEqual([]);
  });
  await fc.assert(property);
});

test('numbers are printed and read to 15 digits', () => {
  const edges = [0, 1, 0.1, 1e-4, 1e14, 1e15, 100].flatMap((value) => [
    value,
    value * (1 - 2e-16),
    value * (1 - 3e-15),
  ]);
  const anySize = fc.tuple(fc.double({ min: -10, max: 10, noNaN: true }), fc.integer({ min: -40, max: 40 }));
  const values = fc.oneof(
    fc.constantFrom(...edges),
    anySize.map(([digits, power]) => digits * 10 ** power),
  );
  const property = fc.property(values, (value) => {
    const out = new Printer();
    out.column(value);
    out.rows('', Float64Array.of(value), new Float64Array(4).fill(value), [], '');
    for (const token of [...out.take().toString().trim().split(','), String(value)]) {
      expect(Math.abs(Number(token) - value)).toBeLessThanOrEqual(6e-15 * Math.abs(value) + 1e-290);
      expect(Math.abs(parseNumber(token) - Number(token))).toBeLessThanOrEqual(5e-16 * Math.abs(value) + 1e-290);
    }
  });
  fc.assert(property, { numRuns: 1000 });
});

const WHOLE = {
  table: make.table(),
  cut: make.cut(),
  ffe: make.ffe(),
  efe: make.efe(),
  ffs: make.ffs(),
  cstText: make.cstText(),
  ffd: make.ffd(),
  rawTrx: make.rawTrx(),
  probeTrx: make.probeTrx(),
  farTrx: make.farTrx(),
  nsi: make.nsi(range(-180, 180, 45), range(-90, 90, 45)),
  satenv: satenv(),
  emquest: emquest(),
  traces: `# kind: far-field\n${hfssTraces()}`,
  sph: make.sph([1, 2], [3, 4], [5, 6]).repeat(2),
  gzip: gzipSync(make.table()),
  ...(hasNec2c && { nec: solve(folder, ['EX 0 1 4 0 1 0', 'NE 1 1 4 3 4 0 0 0 90 45', 'RP 0 5 6 1000 0 0 45 60']) }),
};
const JUNK = [
  '',
  'NaN',
  '-',
  '0',
  '-1',
  '1e308',
  '1e-320',
  '999999999999',
  '\n',
  '\0',
  '"',
  ',',
  ' ',
  '#',
  '\xff',
  '.5',
];

/** Half of the damage falls on the header, where the counts are. */
const places = (length) => fc.oneof(fc.nat(Math.min(length, 450)), fc.nat(length));

test.each(Object.entries(WHOLE))(
  'a cut-off or corrupted %s file gives a result or an error with its line',
  async (_name, whole) => {
    const bytes = readFileSync(save(whole));
    const removed = fc.oneof(fc.nat(3), fc.nat(200), fc.constant(bytes.length));
    const property = fc.asyncProperty(
      places(bytes.length),
      removed,
      fc.constantFrom(...JUNK),
      async (at, count, junk) => {
        const file = save(
          Buffer.concat([bytes.subarray(0, at), Buffer.from(junk, 'latin1'), bytes.subarray(at + count)]),
          'damaged',
        );
        try {
          const options = { stepDeg: 30 };
          for (const { values, grid } of await readFields(file, options)) {
            expect([...values, ...grid.thetaDeg, ...grid.phiDeg].every(Number.isFinite)).toBe(true);
          }
          JSON.stringify(await describeFile(file, options), (_, value) => {
            if (typeof value === 'number') expect(Number.isFinite(value)).toBe(true);
            return value;
          });
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          expect(error.message).toMatch(
            /damaged(, line \d+: |: .* on line \d+ |: this is a binary file|: cannot be read: the gzip data)/,
          );
        }
      },
    );
    await fc.assert(property, { numRuns: Number(process.env.ROADFIELD_RUNS ?? 60) });
  },
);
