import { describe, expect, it } from 'vitest';
import { renderJunit } from '../../reports/junit.ts';
import { renderSummary } from '../../reports/terminal.ts';
import { budgetOf, outcomeOf } from './fixtures.ts';

describe('JUnit', () => {
  it('passes, fails or skips each row, in a suite for each scenario', () => {
    const rows = ['a', 'b'].flatMap((name) => outcomeOf({ name, limits: { eqc: -40, zp: -90 } }).results);
    const xml = renderJunit(rows, new Map([['b', 1.5]]));
    expect(xml).toContain('<testsuites name="roadfield" tests="6" failures="2" errors="0" skipped="2" time="1.500">');
    expect(xml).toContain('<testsuite name="b" tests="3" failures="1" errors="0" skipped="1" time="1.500">');
    expect(xml).toMatch(/name="zp over asphalt at 600 MHz" time="0.500">\s*<failure [^>]*limit -90 dB, margin -/);
    expect(xml).toMatch(/name="eqc over asphalt at 600 MHz" time="0.500">\s*<system-out>/);
  });
});

describe('the terminal summary', () => {
  it("has the table, the paper's figures, the trusted region, the budget and the verdict", () => {
    const outcome = outcomeOf({ reference: 'full-wave', paper: 'table', budgets: [budgetOf()] });
    const text = renderSummary(outcome);
    expect(text).toMatch(new RegExp(`Zero padding +${outcome.results[0].enlDb.toFixed(1)} +-25\\.3 `));
    expect(text).toMatch(/asphalt +θ 60–90° +θ 70–90°/);
    expect(text).toMatch(/Receiver noise +-50 dB \(assumed\)/);
    expect(text).toMatch(/\nPASS: 1 of 1 graded result within the limit; least margin \+\d/);
  });

  it('does not round a narrow miss into a pass', () => {
    const outcome = outcomeOf({ methods: ['eqc'] });
    const results = [{ ...outcome.results[0], enlDb: -39.98, pass: false }];
    expect(renderSummary({ ...outcome, results })).toContain(
      'FAIL: 1 of 1 graded result failed; worst margin -0.02 dB.',
    );
  });

  it('lets no control character through', () => {
    const text = renderSummary(outcomeOf({ name: 'car\u001b[2J\u0007' }));
    expect(text.split('\n')[0]).toBe('car\ufffd[2J\ufffd');
  });
});
