import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writeCampaignReport } from '../../reports/campaign.ts';
import { scratchFolder } from '../cli/run.ts';
import { campaignOf } from './fixtures.ts';
import { figureKeys, plotValues, tableRows, textOf } from './read.ts';

const folder = scratchFolder();
const report = async (result) => readFileSync((await writeCampaignReport(result, folder, { pdf: false })).html, 'utf8');

it('shows which settings meet the limit, each at its worst frequency', async () => {
  const html = await report(campaignOf());
  expect(textOf(html)).toContain('3 of 6 settings meet the limit');
  expect(tableRows(html, /Which settings/)).toEqual([
    ['100', '−27.0 ×', '−32.0 ×'],
    ['110', '−37.0 ×', '−42.0 ✓'],
    ['120', '−47.0 ✓', '−52.0 ✓'],
  ]);
});

it('lists the settings where their names are too long for a grid', async () => {
  const html = await report(campaignOf({ label: (value) => `a rather long name for ${value}` }));
  expect(
    tableRows(html, /Which settings/)
      .map((row) => row.at(-1))
      .join(' '),
  ).toBe('MISSES MISSES MISSES meets meets meets');
});

it('plots the worst ENL against each varied key, and lists the worst cases', async () => {
  const html = await report(campaignOf());
  expect(figureKeys(html)).toEqual(['trend', 'trend', 'trend']);
  expect(Object.values(plotValues(html, 'trend')['vehicle.lift 0.5'])).toEqual([-32, -42, -52]);
  expect(tableRows(html, /The worst/)[0].join(' ')).toBe(
    '3 100 0 600 MHz Equivalent currents −27.0 −21.0 −40.0 −13.0 FAIL',
  );
});

it('does not count a setting whose case could not be computed', async () => {
  const html = await report(campaignOf({ broken: [18] }));
  expect(tableRows(html, /Which settings/)[2]).toEqual(['120', '−47.0 ✓', 'not computed']);
  expect(textOf(html)).toContain(
    'Case 18 (range.thetaMax 120, vehicle.lift 0.5, frequency 600 MHz): the vehicle does not fit',
  );
});

it('is written when every case failed', async () => {
  const html = await report(campaignOf({ frequencies: [1e8], broken: [1, 2, 3, 4, 5, 6] }));
  expect(textOf(html)).toContain('No results 6 of 6 cases could not be computed');
});

it('stays small for 30,000 cases', async () => {
  const html = await report(campaignOf({ frequencies: Array.from({ length: 5000 }, (_, i) => 1e8 + 1e5 * i) }));
  expect(Buffer.byteLength(html)).toBeLessThan(300_000);
  expect(textOf(html)).toContain('30,000 cases');
});
