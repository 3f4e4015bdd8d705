import { readdirSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../core/errors.ts';
import { regularGrid } from '../../../core/fields/grid.ts';
import { parseDeck } from '../../../fullwave/deck/read.ts';
import { prepareModel } from '../../../fullwave/wires/prepare.ts';
import { faultDeck, patternOf } from './solve.ts';

const DECKS = [
  ...readdirSync(new URL('../../data/decks', import.meta.url)).map((name) => faultDeck(name.slice(0, -4))),
  'GA 1 5 .2 0 90 .002\nGH 2 9 .2 .3 .1 .1 .1 .1 #12\nGM 0 0 0 0 0 .5 0 1 0\nGR 2 2\nGE 1\nTL 1 2 2 3 50 .3\nEX 0 1 2',
  'GW 1 4 0 0 1 0 0 1.5 0\nGC 0 0 1.2 .002 .004\nLD 5 0 0 0 1e6\nLD 3 1 1 2 50 1nH 1pF\nNT 1 1 1 4 0 .1\nEX 6 1 2',
];
const JUNK = [
  '',
  '0',
  '-1',
  '6',
  '1e99',
  '1e-320',
  '99999',
  '.5',
  'NaN',
  '50%',
  '#0',
  'mm',
  'h',
  'int(',
  ...'\n\t\0 ,;#%()^/-*=',
];

/** Replaces a word, or puts a line of another deck in. */
const damage = fc.tuple(
  fc.nat(200),
  fc.oneof(
    fc.constantFrom(...JUNK),
    fc.constantFrom(...DECKS.flatMap((deck) => deck.split('\n').map((line) => `\n${line}\n`))),
  ),
);

test('a damaged deck gives a finite pattern, or an error that names it', { timeout: 0 }, async () => {
  const property = fc.asyncProperty(
    fc.constantFrom(...DECKS),
    fc.array(damage, { maxLength: 4 }),
    async (deck, changes) => {
      const words = deck.replace(/^C[ME].*\n/gm, '').split(/(\s)/);
      for (const [at, junk] of changes) words[at % words.length] = junk;
      try {
        const { model } = prepareModel(parseDeck(words.join(''), 'car.nec', 'fed'), 1);
        if (model.segments.length < 100)
          expect((await patternOf(model, regularGrid(90))).every(Number.isFinite)).toBe(true);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.message).toMatch(/^car\.nec/);
      }
    },
  );
  await fc.assert(property, { numRuns: 5 * Number(process.env.ROADFIELD_RUNS ?? 60) });
});
