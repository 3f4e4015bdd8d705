import { describe, expect, it } from 'vitest';
import { decide, decidingPoint } from '../../results/conformity.ts';
import { band, EFFICIENCY, madeUpSheet } from './sheets.ts';

const graded = (limit, more = {}) =>
  madeUpSheet({ bands: [band([{ request: EFFICIENCY, ...limit }])], levelOf: (_, __, hz) => -hz / 2e8, ...more })
    .conformity;

describe('a decision', () => {
  it.each([
    [{ min: -4 }, 'pass'],
    [{ min: -3.5 }, 'undecided'],
    [{ min: -2 }, 'undecided'],
    [{ min: -1.9 }, 'fail'],
    [{ max: -2 }, 'pass'],
    [{ max: -2.5 }, 'undecided'],
    [{ max: -4.1 }, 'fail'],
    [{ min: -3.5, max: -2.5 }, 'undecided'],
  ])('on −4 to −2 against %j is %s', (limit, expected) =>
    expect(decide({ value: -3, interval95: [-4, -2] }, limit)).toBe(expected),
  );

  it('is never a pass for what is not a number', () => {
    expect(decide({ value: Number.NaN, interval95: [Number.NaN, Number.NaN] }, { min: -3 })).toBe('undecided');
  });

  it("is the worst of the band's frequencies, its edges included, and of no others", () => {
    const { decision, checks } = graded({ min: -4.6 }, { frequenciesHz: [600e6, 900e6, 1e9, 2e9] });
    expect(checks[0].points.map((point) => point.decision)).toEqual(['pass', 'undecided', 'fail']);
    expect([decision, decidingPoint(checks[0]).frequencyHz]).toEqual(['fail', 1e9]);
  });

  it('is undecided for what was not measured', () => {
    const { decision, checks } = graded({ min: -9, ports: ['a', 'c'] }, { ports: ['a', 'b'] });
    expect([decision, ...checks.map((check) => check.cause)]).toEqual([
      'undecided',
      undefined,
      'no port named "c" was measured in this band',
    ]);
    expect(graded({ min: -9 }, { frequenciesHz: [2e9] }).checks[0].cause).toMatch('no frequency');
    expect(graded({ request: { figure: 'correlation', arrival: 'even' }, max: 0.5 }).checks[0].cause).toMatch(
      'needs two antennas',
    );
  });

  it('is undecided for a port whose intervals are in doubt', () => {
    const { checks } = graded({ min: -9 }, { ports: ['a', 'b'], doubts: [{ port: 'b', cause: 'a slip' }] });
    expect(checks.map(({ decision, cause }) => [decision, cause])).toEqual([
      ['pass', undefined],
      ['undecided', 'a slip'],
    ]);
  });

  it('is not made of a figure without a limit', () => expect(graded({})).toBeUndefined());
});
