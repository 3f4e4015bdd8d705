import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compareWithBaseline, readBaseline } from '../../results/baseline.ts';
import { writeResultsFile } from '../../results/results-file.ts';
import { scratchFolder } from '../cli/run.ts';
import { codes } from '../scenarios/support.ts';

const folder = scratchFolder();
const ROW = { method: 'eqc', ground: 'asphalt', frequencyHz: 6e8, enlDb: -40, enlComplexDb: -35, pass: true };
const row = (changes) => ({ ...ROW, scenario: 'car', floor: 'absorber', ...changes });
const against = (before, now, toleranceDb) =>
  compareWithBaseline(
    now.map((results) => ({ results, warnings: [] })),
    { path: 'old.json', rows: before },
    toleranceDb,
  );
const passes = (...args) => against(...args).flatMap(({ results }) => results.map(({ pass }) => pass));

describe('a baseline', () => {
  it('fails a row when either ENL worsens by more than the tolerance', () => {
    const verdict = (changes, toleranceDb) => passes([row()], [[row(changes)]], toleranceDb)[0];
    expect([verdict({ enlDb: -50 }), verdict({ enlDb: -39.6 }), verdict({ enlDb: -39 }, 2)]).toEqual([
      true,
      true,
      true,
    ]);
    expect([verdict({ enlDb: -39.4 }), verdict({ enlComplexDb: -34 })]).toEqual([false, false]);
  });

  it('does not excuse a missed limit', () => {
    expect(passes([row()], [[row({ pass: false })]])).toEqual([false]);
  });

  it('matches rows by scenario when there are several, and a lone scenario under any name', () => {
    const before = [row({ scenario: 'a', enlDb: -60 }), row({ scenario: 'b' })];
    expect(passes(before, [[row({ scenario: 'b' })], [row({ scenario: 'a' })]])).toEqual([true, false]);
    expect(passes([row({ scenario: 'renamed', enlDb: -60 })], [[row()]])).toEqual([false]);
  });

  it('says which rows it could not compare, and refuses to compare none', () => {
    const [outcome] = against([row(), row({ method: 'zp' })], [[row(), row({ method: 'imf' })]]);
    expect(codes(outcome)).toEqual(['not-in-baseline', 'baseline-row-not-run']);
    expect(() => against([row({ ground: 'soil' })], [[row()]])).toThrow('checks nothing');
  });

  it('is read from a results file, and from nothing else', async () => {
    const path = join(folder, 'results.json');
    await writeResultsFile(path, [row()]);
    expect((await readBaseline(path)).rows).toMatchObject([{ method: 'eqc', enlDb: -40 }]);
    await expect(writeResultsFile(path, [row({ enlDb: Number.NaN })])).rejects.toThrow('NaN');
    writeFileSync(path, '{"results": [{"method": "eqc"}]}');
    await expect(readBaseline(path)).rejects.toThrow('results[0].ground: is required');
    writeFileSync(path, '<testsuites/>');
    await expect(readBaseline(path)).rejects.toThrow('this is not JSON');
  });
});
