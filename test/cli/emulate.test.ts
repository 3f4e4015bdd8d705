import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readFields } from '../../formats/read.ts';
import { SMALL } from '../scenarios/support.ts';
import { roadfield, scratchFolder } from './run.ts';

const cwd = scratchFolder();
const emulate = (changes, ...args) => {
  writeFileSync(join(cwd, 'car.json'), JSON.stringify({ ...SMALL, ...changes }));
  return roadfield(['emulate', 'car.json', ...args], { cwd });
};

describe('roadfield emulate', () => {
  it('writes every frequency into one table', async () => {
    expect(emulate({ frequency: [1e8, 2e8] }, '--out', 'near.csv.gz')).toMatchObject({ status: 0, stdout: '' });
    const fields = await readFields(join(cwd, 'near.csv.gz'));
    expect(
      fields.map(({ kind, frequencyHz, radiusM, grid }) => [kind, frequencyHz, radiusM, grid.thetaDeg.at(-1)]),
    ).toEqual([
      ['near-field', 1e8, 4, 110],
      ['near-field', 2e8, 4, 110],
    ]);
  });

  it('leaves out the probes under a floor, which must be one', async () => {
    const floor = ['absorber', 'pec'];
    expect(emulate({ floor }, '--out', 'pec.csv')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--floor'),
    });
    expect(emulate({ floor }, '--out', 'pec.csv', '--floor', 'metal').status).toBe(0);
    expect((await readFields(join(cwd, 'pec.csv')))[0].grid.thetaDeg.at(-1)).toBe(95);
  });

  it('does not replace its own input', () => {
    writeFileSync(join(cwd, 'mine.csv'), 'kept');
    const tables = { sources: undefined, nearField: 'mine.csv', references: { free: 'far.csv' } };
    expect(emulate(tables, '--out', 'mine.csv').status).toBe(2);
    expect(readFileSync(join(cwd, 'mine.csv'), 'utf8')).toBe('kept');
  });
});
