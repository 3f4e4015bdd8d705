import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { evaluate } from '../../../fullwave/deck/expression.ts';
import { loadDeck } from '../../../fullwave/deck/load.ts';
import { parseDeck } from '../../../fullwave/deck/read.ts';
import { modelBox } from '../../../fullwave/wires/model.ts';
import { scratchFolder } from '../../cli/run.ts';
import { AT_ONE_METRE, byNec, errorDb, faultDeck, PATTERN_CARD, patternOf } from './solve.ts';

const folder = scratchFolder();
const read = (text, sources = 'fed') => parseDeck(text, 'car.nec', sources);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
/** To four digits, as a gauge's radius is given in tables. */
const structure = ({ segments, networks }) =>
  JSON.parse(JSON.stringify({ segments, networks }), (_, value) =>
    typeof value === 'number' ? Number(value.toPrecision(4)) : value,
  );
const WIRE = 'GW 1 10 0 0 0.5 0 0 1.5 0.002\nGE 0\n';
const FED = `${WIRE}EX 0 1 5 0 1 0\n`;

test.each([
  'awg-radius',
  'blanks-in-tab-field',
  'ex-percent-10',
  'ex-percent-50',
  'gs-tag-range',
  'ld-blank-unit',
  'segments-from-formula',
  'sy-int-log',
])('%s is read as its plain twin', (name) => {
  const model = read(faultDeck(name));
  expect(structure(model)).toEqual(structure(read(faultDeck(`${name}.plain`))));
  expect(model.warnings.map(({ message }) => message)).toEqual(
    name === 'gs-tag-range' ? [expect.stringMatching(/^car.nec: line 5, GS card: .*nec2c .*differ/)] : [],
  );
});

test.each([
  ['ek1', []],
  ['ex-groups', ['deck-cards-replaced']],
  ['ex-twice', ['deck-cards-replaced']],
  ['ld-symmetry', ['deck-symmetry']],
])('%s radiates as in nec2c', async (name, warnings) => {
  const [expected] = (await byNec(faultDeck(name), folder)).patterns;
  const model = read(faultDeck(name));
  expect(errorDb(await patternOf(model, expected.grid), expected.values)).toBeLessThan(-70);
  expect(codes(model)).toEqual(warnings);
});

describe('a current source', () => {
  test('radiates as the network by which plain NEC-2 makes one', async () => {
    const plain = faultDeck('far-source-wire')
      .replace('NT', `${AT_ONE_METRE}\nNT`)
      .replace(/^EN/m, `${PATTERN_CARD}\nEN`);
    const [expected] = (await byNec(plain, folder)).patterns;
    for (const name of ['ex6-current', 'far-source-wire'])
      expect(errorDb(await patternOf(read(faultDeck(name))), expected.values)).toBeLessThan(-50);
    expect(modelBox(read(plain))[5]).toBe(1.45);
  });

  test('leaves a gap in a body, and no wire far away', () => {
    for (const name of ['ex6-current', 'far-source-wire'])
      expect(read(faultDeck(name), 'shorted').segments.filter(({ current }) => current)).toHaveLength(1);
  });
});

test.each([
  ['3/4*2^2 - -1', 4],
  ['-2^2', -4],
  ['Log10(1000) + exp(0) + sgn(-3) + abs(-2)', 5],
  ['int(-1.5) + fix(-1.5) + mod(7, 4) + max(1, 2)', 2],
  ['atn(1) + sqr(4)*cos(60)', 46],
  ['(3/8) in', 0.009525],
  ['.1in/ft', 0.1 / 12],
  ['2.2 µH', 2.2e-6],
  ['#12/in', 0.0404],
  ['#0000', 0.005842],
])('%s is %d', (formula, value) => expect(evaluate(formula, new Map()) / value).toBeCloseTo(1, 3));

test.each([
  ['GW 1 2 0 0 50 cm 0 0 3 ft 2 mm', 'GW 1 2 0 0 0.5 0 0 0.9144 0.002'],
  ['SY m=2, r=#14 # bare\nGW 1 2 0 0 m 0 1 m r whip', 'GW 1 2 0 0 2 0 1 2 0.0008139'],
  ['SY h=1\nGW\t1\t2\t0\t0\th -0.5\t0\t0\th * 2\t#14/mm', 'GW 1 2 0 0 0.5 0 0 2 0.8139'],
  ['GW 1 2 0 0 1-0.5 0 0 2 0.01 #3 of 4', 'GW 1 2 0 0 0.5 0 0 2 0.01'],
  ['GW 1 2 0 0 20 0 0 40 .1\nGS 0 0 in', 'GW 1 2 0 0 .508 0 0 1.016 .00254'],
  [
    'GW 1 1 0 0 1 0 0 2 .01\nGW 2 1 1 0 1 1 0 2 .01\nGM 0 0 0 0 0 0 0 1 1.001',
    'GW 1 1 0 0 2 0 0 3 .01\nGW 2 1 1 0 1 1 0 2 .01',
  ],
  [`${WIRE}LD 0 1 15% 100% 1 2 nH 3 pF ' coil`, `${WIRE}LD 0 1 2 10 1 2e-9 3e-12`],
  [`${WIRE}LD 5 0 0 0 2.5e7 aluminium 6061\nEX 0 1 5 0 1 in phase`, `${WIRE}LD 5 0 0 0 2.5e7`],
  ['GW 1 2 0 0 1 0 0 2 .01 max length\nGM 0 0 0.0 0.0 0.0-1.5 0.0 0.0 0%left', 'GW 1 2 -1.5 0 1 -1.5 0 2 .01'],
  [`${WIRE}TL 1 0% 1 95% 50 25 cm`, `${WIRE}TL 1 1 1 10 50 0.25`],
  [`${WIRE}LD 4 1 2 2 50 % a load of 50 ohm`, `${WIRE}LD 4 1 2 2 50 0`],
  [`${FED}XQ\nGN 1\nEX 0 1 5 1 1 0\nXQ`, FED],
])('%j is read as %j', (text, plain) =>
  expect(structure(read(text, 'shorted'))).toEqual(structure(read(plain, 'shorted'))),
);

test.each([
  [`${FED}LD 4 1 2 2 50\nFR 0 1 0 0 100\nLD 4 1 3 3 50`, /line 6, LD card: .*replaces the loads from line 4/],
  [`${WIRE}EX 0 1 50% 0 1 0`, /between two segments/],
  [`${FED}LD 5 0 0 0 1e6 200`, /permeability of 200/],
  [`GW 1 3 0 0 1 0 0 2 .01\nGS 0 0 2 54\nEX 0 1 2`, /line 2, GS card: field 4 is 54/],
])('%j is doubted', (text, doubt) => expect(read(text).warnings[0].message).toMatch(doubt));

test.each([
  [faultDeck('two-runs'), /line 9, EX card: the deck holds several runs/],
  [faultDeck('ld-reversed'), /line 8, LD card: its segments run backwards/],
  [faultDeck('ld6-trap'), /4nec2's LC trap/],
  [faultDeck('ld7-insulation'), /4nec2's insulated wire/],
  [`${FED}XQ\nLD 4 1 2 2 50\nXQ`, /several runs, as this changes the loads/],
  [`${FED}LD 0 1 2 2 2 kOhm`, /"kOhm": a unit of that name is not known/],
  [`${FED}LD 0 1 2 2 50 ohm 1e-6`, /may be a remark or more fields/],
  [`${FED}LD 0;1;2;2;50`, /may be a remark or more fields/],
  [`${FED}LD 4 1 2 2 50-20`, /"50-20" may be one field or two/],
  [`${FED}LD 4 1 2 2 2,5 0`, /decimals with a point/],
  [`${FED}LD 4 1 2 2 50%`, /only a segment's number/],
  [`${FED}LD 5 1 0 0 0`, /conductivity/],
  [`${FED}LD 1 1 2 2`, /parallel load/],
  [`${FED}TL 1 2 1 3`, /needs an impedance/],
  [`${WIRE}EX 0 1 50 % 0 1 0`, /may be a remark or more fields/],
  [`${WIRE}EX 0 1 120% 0 1 0`, /no place on a wire/],
  ['GW 1 1 0 0 1 0 0 2 0.004 in the roof', /may be a unit or begin a remark/],
  ['GW 1 1 0 0 1 0 0 2 3/8in', /two ways/],
  ['GW 1 1 0 0 1 0 0 2 sinh(1)', /calls "sinh"/],
  ['GW 1 1 0 0 1 0 0 2 .01\nGC 0 0 1 .01 .02', /line 2, GC card: it must follow/],
  ['GH 1 20 5 1 .1 .1 .002 .002 1', /NEC-4/],
  [`${FED}Engine bay\nGW 2 1 0 1 1 0 1 2 .01`, /line 4: "Engine bay" would end the deck/],
  [
    'GW 1 9 0 0 1 0 0 2 .01\nGW 2 1 0 0 500 0 0 500.1 .01\nTL 1 5 2 1 50 1\nEX 0 1 5',
    /line 3, TL card: .*virtual wire/,
  ],
])('%j is refused', (text, cause) => {
  expect(() => read(text)).toThrow(InputError);
  expect(() => read(text)).toThrow(cause);
});

test("a body's runs may differ in their sources", () =>
  expect(read(faultDeck('two-runs'), 'shorted').segments).toHaveLength(22));

describe('a deck on its way to the solver', () => {
  const load = (text, options) => {
    writeFileSync(join(folder, 'car.nec'), text);
    return loadDeck(join(folder, 'car.nec'), 'fed', { frequencyHz: 150e6, ...options });
  };

  test('that lies on the road is refused, and can be raised', () => {
    expect(() => load(faultDeck('floor-at-zero'))).toThrow(/lies on the ground.*offset/);
    expect(modelBox(load(faultDeck('floor-at-zero'), { offset: [0, 0, 0.3] }).model)[4]).toBe(0.3);
  });

  test('keeps the doubts of its reading', () =>
    expect(codes(load(faultDeck('ex-twice')))).toEqual(['deck-cards-replaced']));

  test.each([
    [FED, 900e9, /3000 wavelengths long, and the limit is 200/],
    [FED, 30e9, /no thin wire/],
    ['GW 1 99999 0 0 1 0 0 2 1e-6', 1e8, /line 1, GW card: .*would not fit in memory/],
    [`GW 1 5000 0 0 1 0 0 2 1e-6\nGW 2 1 1 0 1 1 0 2 .01\n${'GM 0 0 0 0 0 0 0 1 2\n'.repeat(500)}`, 1e8, /too often/],
  ])('is refused past a limit: %#', (text, frequencyHz, cause) =>
    expect(() => load(text, { frequencyHz })).toThrow(cause),
  );
});
