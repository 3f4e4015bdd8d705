import { describe, expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { distance, minus, unit } from '../../../core/fields/vectors.ts';
import { compare } from '../../../core/metrics/enl.ts';
import { parseDeck } from '../../../fullwave/deck/read.ts';
import { solveFullWave } from '../../../fullwave/solve.ts';
import { centreOf, lengthOf } from '../../../fullwave/wires/model.ts';
import { scratchFolder } from '../../cli/run.ts';
import { byNec } from './solve.ts';

const folder = scratchFolder();

describe('geometry cards give the segments that nec2c makes of them', () => {
  const wires = 'GW 1 2 0.1 0.2 0.3 0.4 0.3 0.5 0.002\nGW 2 1 0.5 0.6 0.7 0.5 0.6 0.9 0.003\n';
  test.each([
    ['scale', `${wires}GS 0 0 0.5\nGW 3 1 1 1 1 1 1 1.1 0.001`],
    ['move', `${wires}GM 0 0 10 20 30 0.1 0.2 0.3 0`],
    ['copies from a tag', `${wires}GM 5 2 0 15 40 0.3 0 0.1 2\nGM 0 0 0 0 0 0 0 1 7`],
    ['mirror', `${wires}GX 10 111\nGM 0 0 0 0 0 0 0 3 41`],
    ['mirror along y', `${wires}GX 2 10`],
    ['rotation', `${wires}GR 2 3\nGM 0 0 0 0 0 0 0 3 5`],
    ['taper', 'GW 1 4 0 0 0 0.1 0 0.6 0\nGC 0 0 1.3 0.002 0.005'],
    ['arc', 'GA 1 5 0.3 10 130 0.002'],
    ['helix', 'GH 1 12 0.2 0.3 0.1 0.15 0.1 0.15 0.002'],
    ['tapered left-handed helix', 'GH 1 12 0.2 -0.3 0.1 0.15 0.2 0.1 0.002'],
  ])('%s', async (_, cards) => {
    const deck = `CM\nCE\n${cards}\nGE 0\nFR 0 1 0 0 100 0\nEX 0 0 1 0 1 0\nXQ\nEN\n`;
    const expected = (await byNec(deck, folder)).segments;
    const { segments } = parseDeck(deck, 'deck', 'fed');
    expect(segments.length).toBe(expected.length);
    for (const [i, segment] of segments.entries()) {
      expect(distance(centreOf(segment), expected[i].centre)).toBeLessThan(2e-4);
      expect(distance(unit(minus(segment.to, segment.from)), expected[i].direction)).toBeLessThan(1e-3);
      expect(lengthOf(segment)).toBeCloseTo(expected[i].lengthM, 3);
      expect(Math.abs(segment.radiusM - expected[i].radiusM)).toBeLessThan(6e-5);
    }
  });
});

test('sources, loads and lines act as in the deck itself, also in a scale model', async () => {
  const deck = [
    'CM\nCE\nGW 1 5 0 0 0.5 0 0 1.0 0.002\nGW 7 5 0.3 0.1 0.5 0.3 0.2 1.0 0.002\nGW 9 5 -0.3 0 0.5 -0.3 0 1.0 0.002\nGE 0',
    'FR 0 1 0 0 299.8 0\nKH 0 0 0 0 100\nLD 0 7 2 2 30 5e-8 2e-11\nLD 5 0 0 0 1e6\nLD 2 9 0 0 40 1e-7 1e-10\nLD 4 0 4 4 10 -20',
    'TL 1 3 9 3 -75 0.4 0 0 0 0\nEX 0 1 3 0 1 0.5\nEX 0 7 4 0 0 -1\nRP 0 13 24 1000 0 0 15 15\nEN\n',
  ].join('\n');
  const [expected] = (await byNec(deck, folder)).patterns;
  for (const scale of [1, 8]) {
    const { free } = await solveFullWave(
      { deck: 'own.nec' },
      {
        frequencyHz: 299_792_458 * scale,
        scale,
        folder,
        wheelsZ: 0,
        grid: regularGrid(45),
        farStepDeg: 15,
        solver: { cacheDir: false },
      },
    );
    expect(compare(expected, { ...free, frequencyHz: undefined }, [0, 180]).enlComplexDb).toBeLessThan(-65);
  }
});

describe('a deck as people write it', () => {
  const expected = parseDeck('GW 1 2 0 -0.5 0.25 1.5 0 0.25 0.004', 'deck', 'shorted').segments;
  test.each([
    ['commas', 'CM a car, 4.5 m\nCE\nGW1,2,0,-.5,.25,1.5,0.,.25,4E-3,\nGE0\nEN'],
    ['tabs, small letters and CRLF', 'cm x\r\n\r\n  gw\t1\t2\t0\t-0.5\t0.25\t1.5\t0\t0.25\t0.004\r\nge\r\n'],
    ['remarks', "# top\n' more\n* and\nGW 1, 2, 0, -0.5, 0.25, 1.5, 0, 0.25, 0.004 ' sill\nGE 0 ! end\nEN\nanything"],
    ['words after the fields', 'GW 1 2 0 -0.5 0.25 1.5 0 0.25 0.004 left sill 2'],
    ['empty fields', 'GW 1,2,,-0.5,0.25,1.5,,0.25,0.004'],
    ['Fortran exponents that touch', 'GW 1 2 0.0D+00-5.0D-01 2.5D-01 1.5 0 .25 4.0d-3'],
    [
      'fixed columns with blanks',
      'GW  1    2          -1.0000000  0.500000  3.000000            0.500000  0.008000\nGS             0.500',
    ],
    ['symbols', 'SY h=25cm, len=1.5*sin(90)\nSY r = 2^2*mm\nGW 1 2 0 -2*h h len 0 (h+h)/2 r'],
    [
      'a source on a wire that was taken out',
      'GW 1 2 0 -0.5 0.25 1.5 0 0.25 0.004\nGE 0\nGN 2 0 0 0 4.61 0\nEX 0 99 1 0 1 0',
    ],
  ])('%s', (_, text) => expect(parseDeck(text, 'deck', 'shorted').segments).toEqual(expected));
});

test.each([
  ['CM nothing\nEN', /no wires/],
  ['CM\nGW 1 1 0 0 1 0 0 2', /line 2, GW card: .*no radius/],
  ['GW 1 1 0 0 1 0 0', /line 1, GW card: it has 7 fields/],
  ['GW 1 1 0 0 1,5 0 0 2,5 0,01', /decimals with a point/],
  ['GW 1 1 0 0 1 0 0 2O 0.01', /"2O" is not a number/],
  ['GW 1 1 0 0 1 0 0 NaN 0.01', /"NaN"/],
  ['GW 1 1.5 0 0 1 0 0 2 0.01', /whole number/],
  ['GW 1 0 0 0 1 0 0 2 0.01', /at least one segment/],
  ['GW 1 1 0 0 1 0 0 2 0.01\nGM 0 0 0 0 0 1 0 0 4', /line 2.*tag 4/],
  ['GW 1 1 0 0 1 0 0 2 0.01\nGM 0 99999999 0 0 0 1', /memory/],
  ['GW 1 1 0 0 1 0 0 2 0.01\nGS 0 0 0', /scale/],
  ['GW 1 1 0 0 1 0 0 2 0.01\nGX 0 2', /three digits/],
  ['SP 0 0 1 1 1 0 0 0.1', /patches/],
  ['theta,phi\n1,2', /line 1: .* not a NEC-2 card/],
  ['GW 1 1 0 0 1 0 0 2 0.01', /no antenna/],
  ['GW 1 1 0 0 1 0 0 2 0.01\nEX 0 1 2 0 1 0', /no segment 2 with the tag 1/],
  ['GW 1 1 0 0 1 0 0 2 0.01\nEX 1 1 1 0 90 0', /type 1/],
])('%j is refused', (text, cause) => {
  const parse = () => parseDeck(text, 'car.nec', 'fed');
  expect(parse).toThrow(InputError);
  expect(parse).toThrow(/^car\.nec: /);
  expect(parse).toThrow(cause);
});
