import { describe, expect, test, vi } from 'vitest';
import { renderCsv } from '../../campaigns/csv.ts';
import { Pace } from '../../campaigns/progress.ts';
import { judgeSettings } from '../../campaigns/settings.ts';
import { renderCampaignSummary } from '../../campaigns/summary.ts';
import { ProgressBar } from '../../cli/progress-bar.ts';

const row = (enlDb, more = {}) => ({
  ...{ method: 'eqc', ground: 'asphalt', floor: 'absorber', frequencyHz: 1e8, enlDb, enlComplexDb: enlDb + 5 },
  ...{ limitDb: -40, pass: enlDb <= -40, ...more },
});

const varied = [
  { key: 'frequency', labels: ['100 MHz', '200 MHz'], numbers: [1e8, 2e8], unit: 'Hz', worstOver: true },
  { key: 'range.thetaMax', labels: ['100', '110'], numbers: [100, 110], unit: 'deg', worstOver: false },
  { key: 'vehicle.lift', labels: ['-1 m', '0 m'], numbers: [-1, 0], unit: 'm', worstOver: false },
];
const ungraded = row(-10, { method: 'zp', limitDb: undefined, pass: true });
const cases = [-45, -50, -30, -60, -39, -41, null, null].map((enlDb, i) => ({
  number: i + 1,
  choices: [i >> 2, (i >> 1) & 1, i & 1],
  warnings: [],
  ...(enlDb === null ? { results: [], error: 'too high, by "far"' } : { results: [ungraded, row(enlDb)] }),
}));
const result = { name: 'band', varied, cases, settings: judgeSettings(varied, cases) };

test('a setting meets the limit only if it does at every frequency, and all were computed', () => {
  expect(result.settings.map(({ choices, verdict, worst }) => [choices, verdict, worst.caseNumber])).toEqual([
    [[null, 0, 0], 'misses', 5],
    [[null, 0, 1], 'meets', 6],
    [[null, 1, 0], 'misses', 3],
    [[null, 1, 1], 'failed', 4],
  ]);
  expect(judgeSettings(varied, [{ ...cases[0], results: [ungraded] }])[0].verdict).toBe('no-limit');
});

test('the terminal shows the settings as a grid', () => {
  const text = renderCampaignSummary(result);
  expect(text).toMatch(/range.thetaMax +-1 m +0 m\n +100 +-39.0 +-41.0 \*\n +110 +-30.0 +-60.0 \?\n/);
  expect(text).toContain('1 of 4 settings meet');
  expect(text).toContain('case 8, frequency 200 MHz, range.thetaMax 110, vehicle.lift 0 m: too high');
});

describe('the CSV', () => {
  test('has plain numbers, and a line for a failed case', () => {
    const lines = renderCsv(result).split('\r\n');
    expect(lines[0]).toMatch(/^case,frequency \(Hz\),range.thetaMax \(deg\),vehicle.lift \(m\),method,ground,/);
    expect(lines[2]).toBe('1,100000000,100,-1,eqc,asphalt,absorber,100000000,-45,-40,-40,5,true,,,');
    expect(lines.at(-2)).toBe('8,200000000,110,0,,,,,,,,,false,,,"too high, by ""far"""');
  });

  test.each([
    ['=1+1', "'=1+1"],
    ['\t@SUM(A1)', "'@SUM(A1)"],
    ['-2+3', "'-2+3"],
    ['+A1,"x"', `"'+A1,""x"""`],
    ['wet;=A1', `"wet;'=A1"`],
    ['two\r\n=lines', 'two =lines'],
  ])('keeps %j as text', (ground, cell) => {
    const csv = renderCsv({ ...result, cases: [{ ...cases[0], results: [row(-45, { ground })] }] });
    expect(csv).toContain(`,eqc,${cell},absorber,`);
  });

  test('tells Excel when it is more than ASCII', () => {
    expect(renderCsv({ ...result, cases: [{ ...cases[0], results: [row(-45, { ground: '砂利' })] }] })[0]).toBe(
      '\ufeff',
    );
  });
});

describe('progress', () => {
  test('the time left follows the pace, once the slow start is behind', () => {
    const pace = new Pace(0);
    const estimates = Array.from({ length: 10 }, (_, i) => pace.secondsLeft(6000 + 500 * i, 100));
    expect([estimates[0], estimates[9]]).toEqual([600, 50]);
  });

  const drawn = (isTTY) => {
    vi.stubEnv('TERM', 'xterm');
    const written = [];
    const bar = new ProgressBar({ isTTY, columns: 80, write: (text) => written.push(text) });
    for (let done = 1; done <= 1000; done++) bar.update({ total: 1000, done, failed: 0, secondsLeft: 1000 - done });
    vi.unstubAllEnvs();
    return written.join('');
  };

  test('a terminal gets one line, and a log a few with no escapes', () => {
    expect(drawn(true).split('\n')).toHaveLength(2);
    const log = drawn(false);
    expect(log.trimEnd().split('\n')).toHaveLength(11);
    expect(log).toContain('[############------------] 500/1000 cases, about 8 min left\n');
    expect(log).not.toContain('\r');
  });
});
