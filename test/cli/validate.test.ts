import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { quoteWord } from '../../scenarios/external/words.ts';
import { validate as validateHere } from '../../scenarios/validate.ts';
import { SMALL } from '../scenarios/support.ts';
import { MAIN, roadfield, scratchFolder } from './run.ts';

const cwd = scratchFolder();
const validate = (...args) => roadfield(['validate', '--no-pdf', ...args], { cwd });
const read = (...path) => readFileSync(join(cwd, ...path), 'utf8');
const resultsIn = (out) => JSON.parse(read(out, 'results.json')).results;
const save = (name, changes) => {
  writeFileSync(join(cwd, name), JSON.stringify({ ...SMALL, ...changes }, null, 1));
  return name;
};

describe('roadfield validate', () => {
  it("runs the paper's experiment within its limits", () => {
    const { status, stdout, stderr } = validate();
    expect(status).toBe(0);
    expect(stderr).toContain('equivalent currents');
    expect(stdout).toContain(join('roadfield-report', 'report.html'));
    const rows = Object.fromEntries(resultsIn('roadfield-report').map((row) => [row.method, row]));
    for (const row of Object.values(rows))
      expect(row).toMatchObject({ ground: 'asphalt', frequencyHz: 6e8, pass: true });
    expect(rows['free-space'].enlDb).toBeCloseTo(-18.7, 0);
    expect(rows.zp.enlDb).toBeLessThanOrEqual(-28);
    expect(rows.imf.enlDb).toBeLessThanOrEqual(-29.5);
    expect(rows.eqc.enlDb).toBeLessThanOrEqual(-32);
    expect(rows.eqc.truncation.enlDb).toBeLessThanOrEqual(-55);
    expect(rows.eqc.coupling.enlDb).toBeCloseTo(-32.3, 0);
  });

  it('takes several scenarios, and exits 1 when one misses a limit', () => {
    mkdirSync(join(cwd, 'other'));
    const names = [save('car.json', { limits: { eqc: -50 } }), save('other/car.json', { limits: { eqc: -200 } })];
    expect(validate(...names, '--out', 'two/deep').status).toBe(1);
    expect(resultsIn('two/deep').map(({ scenario, pass }) => [scenario, pass])).toEqual([
      ['car.json', true],
      ['other/car.json', false],
    ]);
    expect(read('two/deep', 'junit.xml').match(/<failure/g)).toHaveLength(1);
  });

  it('repeats itself exactly, and fails when it is worse than a baseline', async () => {
    const noisy = (noise) => save('noisy.json', { impairments: { noise } });
    for (const out of ['a', 'b']) await validateHere(join(cwd, noisy(-60)), { out: join(cwd, out), pdf: false });
    const before = read('a', 'results.json');
    expect(read('b', 'results.json')).toBe(before);
    const worse = validate(noisy(-40), '--out', 'a', '--baseline', 'a/results.json');
    expect([worse.status, worse.stdout]).toEqual([1, expect.stringContaining('worse than the baseline')]);
    expect(read('a', 'baseline.json')).toBe(before);
  });

  it('grades a program, here our own transform', () => {
    const command = `${quoteWord(process.execPath)} ${quoteWord(MAIN)} transform {near} --out {far} --vehicle-box={box}`;
    const flags = ['--external', command, '--far-format', 'cut', '--limit', 'external=-50', '--out', 'theirs'];
    expect(validate(save('plain.json'), ...flags)).toMatchObject({ status: 0 });
    expect(resultsIn('theirs')[1]).toMatchObject({ method: 'external', limitDb: -50, pass: true });
  });

  it("exits 3 with a failing program's output", () => {
    const command = `${quoteWord(process.execPath)} -e 'console.log(6 * 7); process.exit(1)' {near} {far}`;
    const { status, stderr } = validate(save('plain.json'), '--external', command, '--out', 'crashed');
    expect([status, stderr]).toEqual([3, expect.stringContaining('Its output ended:\n42')]);
    expect(existsSync(join(cwd, 'crashed', 'results.json'))).toBe(false);
  });

  it('exits 2 on bad input, before it runs or writes anything', () => {
    const { status, stdout, stderr } = validate('paper', save('typo.json', { grond: 'soil' }), '--out', 'never');
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/^roadfield: typo\.json, line \d+: grond: unknown key; did you mean "grounds"\?\n$/);
    expect(existsSync(join(cwd, 'never'))).toBe(false);
    expect(validate('dipole', '--out', 'typo.json').status).toBe(2);
  });

  it('lists the built-ins', () => {
    expect(validate('--list').stdout).toMatch(/^paper +The paper's experiment.*\n[\s\S]*^realistic /m);
  });
});
