import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { regularGrid } from '../../core/fields/grid.ts';
import { peakDirectivity } from '../../core/metrics/directivity.ts';
import { writeAtomically } from '../../formats/output.ts';
import { readFields } from '../../formats/read.ts';
import { checkFieldOutput, writeFields } from '../../formats/write.ts';
import { scratchFolder } from '../cli/run.ts';
import { antenna, fieldOf, filesIn, mismatch, missOf } from './support.ts';

const folder = scratchFolder();
const { save, path } = filesIn(folder);
const overGround = fieldOf(antenna, regularGrid(10, 90));

test.each(['ffs', 'sph'])('a pattern over a ground is filled in for .%s, which says so', async (ending) => {
  const [warning] = await writeFields(path(`half.${ending}`), overGround);
  expect(warning.message).toMatch(/θ > 90°, below the horizon, was filled in with zeros/);
  const [{ values }] = await readFields(path(`half.${ending}`), { stepDeg: 10 });
  const padded = Float64Array.from(values, (_, at) => overGround.values[at] ?? 0);
  expect(mismatch(padded, values)).toBeLessThan(ending === 'ffs' ? 1e-13 : 0.1);
});

test('a missing south pole is interpolated', async () => {
  const [warning] = await writeFields(path('arch.ffs'), fieldOf(antenna, regularGrid(15, 165)));
  expect(warning.message).toMatch(/θ = 180°; that row was filled in/);
  expect(missOf((await readFields(path('arch.ffs')))[0])).toBeLessThan(1e-10);
});

test('a .ffe has θ fastest, both ends of φ, and directivity columns', async () => {
  const field = fieldOf(antenna);
  await writeFields(path('a.ffe'), field);
  const rows = readFileSync(path('a.ffe'), 'utf8')
    .match(/^ .*/gm)
    .map((line) => line.trim().split(/ +/).map(Number));
  expect([rows[1].slice(0, 2), rows.at(-1).slice(0, 2)]).toEqual([
    [15, 0],
    [180, 360],
  ]);
  expect(Math.max(...rows.map((row) => row[8]))).toBeCloseTo(peakDirectivity(field).dbi, 9);
});

test.each([
  ['a.ffe', { frequencyHz: undefined }, /a.ffe: .*--frequency/],
  ['a.ffd.gz', { kind: 'near-field' }, /a.ffd.gz: .*this is a near field/],
  ['a.sph', { kind: 'near-field', radiusM: 4 }, /whole sphere.*θ runs from 0° to 90° only/],
  ['a.csv', { values: overGround.values.map((_, at) => (at === 7 ? Number.NaN : 0)) }, /not a finite number/],
  ['a.xlsx', {}, /must end in the format/],
])('a refusal of %s leaves the older file', async (name, change, message) => {
  save('older', name);
  await expect(writeFields(path(name), { ...overGround, ...change })).rejects.toThrow(message);
  expect(readFileSync(path(name), 'utf8')).toBe('older');
  expect(readdirSync(folder).filter((file) => file.startsWith('.'))).toEqual([]);
});

test('a file does not exist until it is whole, and a link stays a link', async () => {
  function* pieces() {
    yield 'one';
    expect(existsSync(path('whole'))).toBe(false);
    yield 'two';
  }
  await writeAtomically(path('whole'), pieces());
  symlinkSync(path('whole'), path('link'));
  expect(readFileSync(path('link'), 'utf8')).toBe('onetwo');
  await writeAtomically(path('link'), 'three');
  expect([lstatSync(path('link')).isSymbolicLink(), readFileSync(path('whole'), 'utf8')]).toEqual([true, 'three']);
});

test('an output is checked before the work', () => {
  expect(() => checkFieldOutput(path('none/a.csv'))).toThrow(/there is no folder/);
  expect(() => checkFieldOutput(folder)).toThrow(/it is a folder/);
  expect(() => checkFieldOutput(save('', 'in.csv'), [path('in.csv')])).toThrow(/would replace the input/);
});
