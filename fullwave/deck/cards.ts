import { InputError, type Warning, within } from '../../core/errors.ts';
import { formatCount } from '../../core/limits.ts';
import { define, type Symbols } from './expression.ts';
import { type Fields, fieldsOf, type Layout } from './fields.ts';

export interface Card extends Fields {
  /** Its two letters, in capitals. */
  readonly name: string;
  readonly line: number;
}

/** Takes a doubt about a card, which is read all the same. */
export type Doubt = (card: Card, code: Warning['code'], message: string) => void;

export const placeOf = ({ line, name }: Pick<Card, 'line' | 'name'>): string => `line ${line}, ${name} card`;

const geometry = (least: number, used: number, radii?: number[]): Layout => ({
  integers: 2,
  least,
  used,
  most: 9,
  radii,
});
const control = (least: number, used: number, places?: number[]): Layout => ({
  integers: 4,
  least,
  used,
  most: 10,
  places,
});

const LAYOUTS = new Map(
  Object.entries({
    GW: geometry(8, 9, [8]),
    GC: geometry(5, 5, [3, 4]),
    GA: geometry(6, 6, [5]),
    GH: geometry(9, 9, [8]),
    GM: geometry(3, 9),
    GR: geometry(2, 2),
    GX: geometry(2, 2),
    GS: geometry(3, 3),
    EX: { ...control(1, 6, [2]), unitless: true },
    LD: { ...control(1, 7, [2, 3]), shorter: new Map(Object.entries({ 4: 6, 5: 5 })) },
    TL: control(2, 10, [1, 3]),
    NT: control(2, 10, [1, 3]),
    EK: control(0, 1),
  }),
);

/** Comments, and what only sets how results are printed. */
const SKIPPED = new Set('CM CE GP PT PQ PL ZO Z0'.split(' '));
/** roadfield sets the frequency, ground and outputs itself, but these cards end a group of others or start a run. */
const MARKERS = new Set('GE FR GN GD KH CP WG XQ RP NE NH'.split(' '));

const PATCHES = 'surface patches do not work over a real ground: give a wire grid, or the surface as an STL file';
const REFUSED = new Map([
  ['SP', PATCHES],
  ['SM', PATCHES],
  ['SC', PATCHES],
  ['GF', "a Green's function file cannot be used: give the wires themselves"],
  ['NX', 'the deck holds more than one structure: keep one'],
  ['CW', "NEC-4's sagging wires are not read: give them as straight pieces"],
  ['IS', "NEC-4's insulated wires are not read: give the coat as an inductance per metre, with LD 2"],
]);

const MOST_CARDS = 50_000;
const LONGEST_CARD = 1000;

/** The card on a line, if it bears on the structure. An SY card adds to `symbols`. */
function cardOf(content: string, line: number, symbols: Symbols): Card | undefined {
  const [name, rest] = [content.slice(0, 2).toUpperCase(), content.slice(2, LONGEST_CARD)];
  if (SKIPPED.has(name)) return undefined;
  // Of the markers, only whether GE announces a ground matters.
  if (MARKERS.has(name)) return { name, line, fields: [Number(/^[\s,]*-?0*[1-9]/.test(rest))], percentages: [] };
  const layout = LAYOUTS.get(name);
  if (!layout && name !== 'SY' && !REFUSED.has(name)) {
    throw new InputError(
      `line ${line}: ${JSON.stringify(content.slice(0, 30))} is not a NEC-2 card; a comment starts with CM`,
    );
  }
  return within(placeOf({ line, name }), () => {
    if (REFUSED.has(name)) throw new InputError(REFUSED.get(name));
    if (content.length > LONGEST_CARD && !/['!]/.test(rest))
      throw new InputError(`it is longer than the limit of ${LONGEST_CARD} characters`);
    if (layout) return { name, line, ...fieldsOf(rest, layout, symbols) };
    define(rest, symbols);
    return undefined;
  });
}

/** The cards that say what the structure is, up to EN. */
export function readCards(text: string, doubt: Doubt): Card[] {
  const cards: Card[] = [];
  const symbols: Symbols = new Map();
  let [line, count] = [0, 0];
  // A control-Z ends old DOS files.
  for (const { 1: written, index } of text.replace(/\cZ.*/s, '').matchAll(/([^\r\n]*)(?:\r\r\n|\r\n?|\n|$)/g)) {
    line++;
    const content = written.trim().replaceAll('−', '-');
    if (/^(?:$|[*'!#%;]|\/\/|,+$)/.test(content)) continue;
    if (++count > MOST_CARDS) throw new InputError(`line ${line}: a deck may have ${formatCount(MOST_CARDS)} cards`);
    if (/^en/i.test(content)) {
      if (/^en(?:d?$|[^a-z])/i.test(content) || !/^[ \t]*(?:GW|EX|LD)/im.test(text.slice(index))) break;
      throw new InputError(
        `line ${line}: ${JSON.stringify(content.slice(0, 30))} would end the deck; a comment starts with CM`,
      );
    }
    const card = cardOf(content, line, symbols);
    if (!card) continue;
    cards.push(card);
    // An EX card's further fields set how its impedance is printed.
    const unused = card.fields.findIndex((field, i) => field !== 0 && i >= (LAYOUTS.get(card.name)?.used ?? 1));
    if (unused >= 0 && card.name !== 'EX')
      doubt(card, 'deck-field-unused', `field ${unused + 1} is ${card.fields[unused]}, and has no meaning in NEC-2`);
  }
  return cards;
}
