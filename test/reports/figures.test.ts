import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { compose } from '../../reports/compose.ts';
import { renderConformityJunit } from '../../reports/figures/junit.ts';
import { renderWorkbook } from '../../reports/figures/workbook.ts';
import { renderPage } from '../../reports/page.ts';
import { band, EFFICIENCY, madeUpSheet } from '../results/sheets.ts';
import { outcomeOf } from './fixtures.ts';
import { plotValues, tableRows, textOf } from './read.ts';

const PORTS = ['=1+1', '<b>a/b</b>', '007'];
const LEVELS = { [PORTS[0]]: -2, [PORTS[1]]: -3.1, [PORTS[2]]: -5 };
const sheet = madeUpSheet({
  frequenciesHz: [700e6, 800e6, 900e6],
  ports: PORTS,
  ground: 'asphalt',
  bands: [band([{ request: EFFICIENCY, min: -3 }], { name: '@low & <1 GHz>' })],
  levelOf: (_, [port], hz) => LEVELS[port] - (hz - 700e6) / 2e9,
});
const pageOf = (figures) =>
  renderPage(compose([{ ...outcomeOf({ reference: 'none', methods: ['eqc'], step: 15 }), figures }])('all'), {}).html;

describe('the report of figures', () => {
  const html = pageOf(sheet);

  it('gives the three outcomes, and the decision rule', () => {
    expect(html).toContain('class="verdict fail"');
    expect(tableRows(html, /measured at 3 frequencies/).map((row) => [row[1], row[3], row.at(-1)])).toEqual([
      [PORTS[0], '−2.10', 'Pass'],
      [PORTS[1], '−3.20', 'Undecided'],
      [PORTS[2], '−5.10', 'Fail'],
    ]);
    expect(textOf(html)).toMatch(/Decision rule\. Guarded acceptance.*no conformance to any standard/);
    expect(html).not.toContain('<b>a/b');
  });

  it('draws a figure against frequency with its limit', () => {
    expect(plotValues(html, 'limits')['007']).toMatchObject({ '700 MHz': -5, '900 MHz': -5.1 });
    expect(textOf(html)).toMatch(/Total efficiency in free space, ≥ −3 dB [−\d. ]+ limit /);
  });

  it('keeps every plot at 200 frequencies and 8 ports, in under 3 MB', () => {
    const frequenciesHz = Array.from({ length: 200 }, (_, i) => 600e6 + 2e6 * i);
    const large = madeUpSheet({
      frequenciesHz,
      ports: [...'abcdefgh'],
      ground: 'asphalt',
      bands: [band([{ request: EFFICIENCY, min: -6 }])],
    });
    const page = pageOf(large);
    expect(Buffer.byteLength(page)).toBeLessThan(2.9e6);
    expect(page.match(/<tr>/g).length).toBeLessThan(100);
    expect(textOf(page)).toContain('The highest of 28 pairs');
  });
});

describe('the workbook', () => {
  it('has a row a frequency, numbers as numbers and text as text', async () => {
    const workbook = await new ExcelJS.Workbook().xlsx.load(
      await renderWorkbook(sheet, { customer: '=HYPERLINK("x")' }),
    );
    expect(workbook.worksheets.map(({ name }) => name)).toEqual([
      'Summary',
      'Specification',
      'Port =1+1',
      'Port <b>a-b<-b>',
      'Port 007',
      'Ports together',
    ]);
    const rows = (name) =>
      workbook
        .getWorksheet(name)
        .getSheetValues()
        .slice(1)
        .map((row) => row.slice(1));
    const [headings, ...body] = rows('Port 007');
    expect(headings.slice(0, 3)).toEqual(['Frequency (MHz)', 'Port', 'Total efficiency, in free space (dB)']);
    expect(body.map(([megahertz]) => megahertz)).toEqual([700, 800, 900]);
    expect(body[0].slice(1, 8)).toEqual(['007', -5, -5.25, -4.75, -3, 'Fail', expect.closeTo(31.62, 2)]);
    expect(rows('Port =1+1')[1][1]).toBe('=1+1');
    expect(rows('Summary')).toContainEqual(['Customer', '=HYPERLINK("x")']);
  });

  it('gives ports whose names differ only in case, or late, a sheet each', async () => {
    const ports = ['a', 'A', `${'x'.repeat(40)}1`, `${'x'.repeat(40)}2`];
    const workbook = await new ExcelJS.Workbook().xlsx.load(await renderWorkbook(madeUpSheet({ ports })));
    expect(workbook.worksheets.slice(1, -1).map((each) => each.getCell('B2').value)).toEqual(ports);
  });
});

describe('JUnit of a specification', () => {
  it('has a failure for a fail, and an error for what is undecided', () => {
    const xml = renderConformityJunit(sheet.conformity.checks, 6);
    expect(xml).toContain(
      '<testsuite name="@low &amp; &lt;1 GHz&gt;" tests="3" failures="1" errors="1" skipped="0" time="6.000">',
    );
    expect(xml).toContain(
      'message="Undecided: −3.20 dB (−3.45 to −2.95) at 900 MHz, limit ≥ −3 dB: the interval spans the limit"',
    );
  });

  it('gives two limits on one figure different names, which CI tools would merge', () => {
    const [check] = sheet.conformity.checks;
    const cases = [...renderConformityJunit([check, check], 3).matchAll(/<testcase .* name="(.*)" time="1.500">/g)];
    expect(cases.map(([, name]) => name)).toEqual([cases[0][1], `${cases[0][1]} (2)`]);
  });
});
