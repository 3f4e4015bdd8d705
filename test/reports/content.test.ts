import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { writeReport } from '../../reports/write.ts';
import { scratchFolder } from '../cli/run.ts';
import { budgetOf, outcomeOf } from './fixtures.ts';
import { figureKeys, plotValues, tableRows, textOf } from './read.ts';

const folder = scratchFolder();
let count = 0;

async function report(...outcomes) {
  const { html } = await writeReport(outcomes, join(folder, String(count++)), { pdf: false });
  return readFileSync(html, 'utf8');
}

const level = (db) => db.toFixed(1).replace('-', '−');
const front = (html) => textOf(html.slice(html.indexOf('<main>'), html.indexOf('<nav')));

describe('page one', () => {
  it('gives the verdict, the limit and the margin', async () => {
    const outcome = outcomeOf();
    const { enlDb } = outcome.results.find((row) => row.method === 'eqc');
    const text = front(await report(outcome));
    expect(text).toContain('Pass The limit is met by equivalent currents over asphalt at 600 MHz.');
    expect(text).toContain(`ENL ${level(enlDb)} dB Limit −40.0 dB Margin +${level(-40 - enlDb)} dB`);
    expect(text).toContain('tests truncation only');
  });

  it('fails when one result does, and names it and its cause', async () => {
    const outcome = outcomeOf({ limits: { eqc: -40, zp: -80 } });
    outcome.results[0].explanation = 'the pattern is conjugated';
    const text = front(await report(outcome));
    expect(text).toContain('Fail 1 of 2 graded results failed. It is zero padding');
    expect(text).toMatch(/Margin −\d/);
    expect(text).toContain('the pattern is conjugated');
  });

  it('claims no pass without a limit, and invents no names', async () => {
    const text = textOf(await report(outcomeOf({ limits: {} })));
    expect(text).toContain('No limit set');
    expect(text).not.toMatch(/\bPass\b|accredit/);
    expect(text).toMatch(/Laboratory Not stated .* Customer Not stated/);
  });

  it("shows the paper's figures as another car's, and the two errors apart", async () => {
    const outcome = outcomeOf({ reference: 'full-wave', paper: 'table' });
    const html = await report(outcome);
    const { enlDb, enlComplexDb, truncation, coupling } = outcome.results[0];
    expect(tableRows(html, /^.*ENL over/)[0].slice(0, 6)).toEqual([
      'Zero padding',
      ...[enlDb, -25.3, enlComplexDb, truncation.enlDb, coupling.enlDb].map(level),
    ]);
    expect(front(html)).toContain('a different car');
    expect(Object.keys(plotValues(html, 'errors'))).toContain('Coupling error');
  });
});

describe('the report of a dipole', async () => {
  const html = await report(outcomeOf({ step: 2 }));

  it('has every view', () => {
    expect(figureKeys(html).sort()).toEqual(
      'azimuth-cut convergence elevation-cut error-bars errors grounds maps maps-free polar-cuts polarisations sketch solid'.split(
        ' ',
      ),
    );
  });

  it('draws its directivity, 1.5·sin²θ, inside the error band', () => {
    const cut = plotValues(html, 'elevation-cut');
    expect([cut.Reference['θ 90°'], cut.Reference['θ −30°']]).toEqual([1.8, -4.3]);
    expect(cut['error95, upper']['θ 150°']).toBeGreaterThan(-4.3);
    expect(cut['error95, lower']['θ 150°']).toBeLessThan(-4.3);
  });

  it('finds the trusted region where the error bars are small', () => {
    const rows = tableRows(html, /trusted region/);
    expect(rows.map((row) => row.slice(0, 4))).toEqual([
      ['free space', 'θ 0–120°', 'θ 70–90°', '100 %'],
      ['asphalt', 'θ 60–90°', 'θ 70–90°', '100 %'],
    ]);
    expect(textOf(html)).toContain('covers noise and truncation, not coupling');
  });

  it('flags just those figures that rest on untrusted directions', () => {
    const rows = tableRows(html, /bands of elevation/);
    expect(rows[0].slice(0, 5)).toEqual(['Free space', '0–10°', '1.8', '1.7 to 1.8', '1.8']);
    expect(rows.map((row) => row[2].endsWith('†'))).toEqual([...Array(8).fill(false), true, true]);
    // Half of all power goes up, and 11/32 of it into θ 60–90°.
    expect(
      tableRows(html, /Partial power/)[0]
        .slice(4)
        .join(' | '),
    ).toMatch(/^34\.4 \| 34\.\d to 34\.\d \| 34\.4 \| 50\.0 \| 49\.\d to 50\.\d \| 50\.0$/);
    expect(textOf(html)).toContain('directivity, not gain');
  });

  it('says how to repeat it, and where it ends', () => {
    for (const words of [
      'roadfield 9.8.7',
      'noise 41',
      'ab'.repeat(32),
      'seed: 41',
      'Decision rule',
      'a step of 2° in place of 1°',
    ]) {
      expect(textOf(html)).toContain(words);
    }
    expect(textOf(html)).toMatch(/Signature Date End of report RF-\d{8}-\w{10}$/);
  });
});

it('plots ENL against frequency, also where no patterns were kept', async () => {
  const outcome = outcomeOf({ frequencies: [100e6, 600e6, 2e9], step: 10 });
  const values = plotValues(await report({ ...outcome, frequencies: [] }), 'frequency');
  const row = outcome.results.find((each) => each.method === 'imf' && each.frequencyHz === 2e9);
  expect(values['Modal filtering']['2 GHz']).toBeCloseTo(row.enlDb, 1);
});

it('says so when the error bars did not hold', async () => {
  const outcome = outcomeOf({ methods: ['eqc'], step: 10 });
  outcome.results[0].errorBars = { coverage: 0.41, trustedThetaDeg: [60, 90] };
  const html = await report(outcome);
  expect(tableRows(html, /trusted region/)[1].at(-1)).toBe('41 %!');
  expect(textOf(html)).toContain('the error bars are too narrow');
});

it('compares floors', async () => {
  const outcome = outcomeOf({ floors: ['absorber', 'pec'], methods: ['eqc'], step: 10 });
  const html = await report(outcome);
  expect(tableRows(html, /floors compared/)).toEqual([
    ['asphalt', ...outcome.results.flatMap((row) => [level(row.enlDb), level(row.enlComplexDb)])],
  ]);
  expect(textOf(html)).toContain('Measured on metal');
});

it('ranks a budget and marks assumptions', async () => {
  const setup = { details: [{ label: 'Noise', value: '−50 dB', assumed: true }] };
  const html = await report(outcomeOf({ budgets: [budgetOf()], setup, step: 10 }));
  expect(tableRows(html, /Uncertainty of/).map((row) => [row[0], row[1], row[4]])).toEqual([
    ['Receiver noise', '−50 dBassumed', '± 0.31'],
    ['Turntable', '0.1°', '± 0.012'],
    ['All together', '', '± 0.33'],
  ]);
  expect(textOf(html)).toContain('Noise −50 dB assumed');
  expect(front(html)).toContain('± 0.33 dB at 95 %');
});

it("sets a scale model's gain change beside the paper's", async () => {
  const gainChanges = [{ ground: 'soil', frequencyHz: 1.5e9, mean95Db: [1.52, 2.21], meanDb: 1.94, peakDb: -0.5 }];
  const html = await report(outcomeOf({ paper: 'gain-change', gainChanges, setup: { scale: 12 }, step: 10 }));
  expect(tableRows(html, /change in gain/)).toEqual([
    ['soil', '+1.9', '1.5 to 2.3', '−0.5', 'not determined', 'about +2.5'],
  ]);
  expect(textOf(html)).toContain('1:12, measured at 12 times the frequency');
});

it('shows the ENL with and without the coupling correction', async () => {
  const outcome = outcomeOf({ reference: 'full-wave', methods: ['eqc', 'eqc+body'], step: 10 });
  const both = outcome.results.flatMap((row) => [level(row.enlDb), level(row.enlComplexDb)]);
  expect(tableRows(await report(outcome), /correction for coupling/)).toEqual([['asphalt', ...both, '−33.3', '−27.7']]);
});

describe('a real measurement', () => {
  it('has error bars in place of a reference, and no verdict', async () => {
    const html = await report(outcomeOf({ reference: 'none', methods: ['eqc', 'eqc+body'] }));
    expect(front(html)).toContain('good to −30 dB at every φ for θ 60–90°');
    expect(front(html)).toContain('Date of test Not stated');
    expect(front(html)).toContain('the estimate of the coupling error');
    expect(tableRows(html, /correction for coupling/)).toEqual([['asphalt', '−33.3', '−27.7']]);
    expect(Object.keys(plotValues(html, 'azimuth-cut'))).toContain('error95, upper');
    expect(textOf(html)).toContain('no statement of conformity');
    expect(textOf(html)).not.toMatch(/\b(Pass|Fail|Ref\.)/);
  });

  it('falls back on the scan to flag figures when its method has no error bars', async () => {
    const html = await report(outcomeOf({ reference: 'none', methods: ['zp'] }));
    expect(front(html)).toContain('gives no error bars');
    const overGround = tableRows(html, /bands of elevation/).slice(5);
    expect(overGround.map((row) => row[2].endsWith('†'))).toEqual([false, false, true, true, true]);
  });
});

it('falls back on volts when nothing gives the radiated power', async () => {
  const outcome = outcomeOf({ methods: ['external'], step: 10 });
  outcome.frequencies[0].referenceFree = undefined;
  outcome.frequencies[0].methods[0].free = undefined;
  const text = textOf(await report(outcome));
  expect(text).toContain('Far field (dBV)');
  expect(text).not.toContain('dBi');
});

it('keeps a report of many scenarios under 3 MB, with every verdict', async () => {
  const logo = join(folder, 'large.svg');
  writeFileSync(logo, `<svg xmlns="http://www.w3.org/2000/svg">${' '.repeat(740_000)}</svg>`);
  const outcome = outcomeOf({ step: 3, ripple: 0.3, report: { logo } });
  const html = await report(...Array.from({ length: 12 }, (_, i) => ({ ...outcome, name: `car ${i}` })));
  expect(Buffer.byteLength(html)).toBeLessThan(3e6);
  expect(tableRows(html, /Each scenario/)).toHaveLength(12);
  expect(front(html)).toContain('plots are left out');
});

it('shows no NaN for any shape of outcome', async () => {
  const shapes = fc.record({
    reference: fc.constantFrom('analytic', 'full-wave', 'none'),
    methods: fc.subarray(['zp', 'imf', 'eqc', 'eqc+body', 'external'], { minLength: 1 }),
    grounds: fc.subarray(['asphalt', 'pec']),
    floors: fc.subarray(['absorber', 'pec'], { minLength: 1 }),
    frequencies: fc.subarray([70e6, 6e9], { minLength: 1 }),
    step: fc.constantFrom(10, 12, 20, 45),
    window: fc.constantFrom([70, 90], [0, 90], [90, 90]),
    toleranceDb: fc.constantFrom(-30, -200),
    setup: fc.record({ thetaMaxDeg: fc.constantFrom(90, 110, 180), wheelsZ: fc.constantFrom(undefined, -0.4, -9) }),
  });
  await fc.assert(
    fc.asyncProperty(shapes, async (shape) => {
      const html = (await report(outcomeOf(shape))).replace(/base64,[^"]*|<script>.*<\/script>/gs, '');
      expect(html.match(/.{0,60}(NaN|Infinity|undefined|\[object).{0,20}/)?.[0]).toBeUndefined();
    }),
    { numRuns: 20 },
  );
});
