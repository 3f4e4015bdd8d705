import { InputError, within } from '../../core/errors.ts';
import { evaluate, predefinedSymbols, type Symbols } from './expression.ts';

export interface Card {
  /** Its two letters, in capitals. */
  readonly name: string;
  readonly line: number;
  /** Its integers, then its reals; those left out are 0. */
  readonly fields: readonly number[];
}

interface Layout {
  readonly integers: number;
  /** With fewer fields than this the card means nothing. */
  readonly least: number;
  readonly most: number;
}

const geometry = (least: number): Layout => ({ integers: 2, least, most: 9 });
const control = (least: number): Layout => ({ integers: 4, least, most: 10 });

const LAYOUTS = new Map(
  Object.entries({
    GW: geometry(8),
    GC: geometry(5),
    GA: geometry(6),
    GH: geometry(9),
    GM: geometry(3),
    GR: geometry(2),
    GX: geometry(2),
    GS: geometry(3),
    EX: control(1),
    LD: control(1),
    TL: control(5),
    NT: control(4),
    EK: control(0),
  }),
);

/** Comments, and what roadfield sets itself: frequency, ground and outputs. */
const SKIPPED = new Set('CM CE GE FR GN GD KH RP NE NH XQ PT PQ PL CP WG ZO Z0'.split(' '));

const PATCHES = 'surface patches do not work over a real ground: give a wire grid, or the surface as an STL file';
const REFUSED = new Map([
  ['SP', PATCHES],
  ['SM', PATCHES],
  ['SC', PATCHES],
  ['GF', "a Green's function file cannot be used: give the wires themselves"],
  ['NX', 'the deck holds more than one structure: keep one'],
]);

/** From a mark to the end of the line. A star is one only at the start, and `\cZ` ends old DOS files. */
const REMARK = /(?:^\s*\*|['!#%;\cZ]|\/\/).*/;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?$/i;

/** Fields between commas, blanks or both. An empty one between two commas is 0, and words may follow the last. */
function freeFields(text: string, { least }: Layout, symbols: Symbols, hasSymbols: boolean): number[] {
  // Without symbols there is no arithmetic, and a sign straight after a digit starts the next field.
  const spaced = hasSymbols ? text : text.replace(/(?<=[\d.])(?=[+-])/g, ' ');
  const words = spaced.replace(/^\s*,?\s*|[\s,]+$/g, '').split(/\s*,\s*|\s+/);
  const isRemark = (word: string, i: number): boolean =>
    i >= least &&
    !hasSymbols &&
    /^\p{L}[\p{L}_-]+/u.test(word) &&
    !symbols.has(word.toLowerCase()) &&
    !/^(nan|inf)/i.test(word);
  const end = words.findIndex(isRemark);
  return words.slice(0, end < 0 ? undefined : end).map((word) => (word === '' ? 0 : evaluate(word, symbols)));
}

/** The punched card's columns, in which a blank field is 0: integers in 3 and then 5 columns, reals in 10. */
function columnFields(text: string, { integers, most }: Layout): number[] | undefined {
  let at = 0;
  const cells = Array.from({ length: most }, (_, i) => {
    const width = i === 0 ? 3 : i < integers ? 5 : 10;
    at += width;
    return text.slice(at - width, at).trim();
  });
  const fits = cells.every(
    (cell, i) => cell === '' || (i < integers ? /^-?\d+$/.test(cell) : NUMBER.test(cell) && cell.includes('.')),
  );
  const aligned = [3, 8].every((end, i) => cells[i] === '' || text[end - 1] !== ' ');
  if (!fits || !aligned || text.includes('\t') || text.slice(at).trim()) return undefined;
  return cells.slice(0, cells.findLastIndex(Boolean) + 1).map((cell) => Number(cell.replace(/d/i, 'e')));
}

function checked(fields: number[], { integers, least, most }: Layout): number[] {
  if (fields.length < least) throw new InputError(`it has ${fields.length} fields, and needs at least ${least}`);
  if (fields.length > most) {
    throw new InputError(
      `it has ${fields.length} fields, and takes ${most}: commas part fields, so write decimals with a point`,
    );
  }
  const wrong = fields.slice(0, integers).findIndex((field) => !Number.isInteger(field));
  if (wrong >= 0) throw new InputError(`field ${wrong + 1} must be a whole number, not ${fields[wrong]}`);
  return [...fields, ...Array(most - fields.length).fill(0)];
}

function fieldsOf(text: string, layout: Layout, symbols: Symbols, hasSymbols: boolean): number[] {
  const columns = columnFields(text, layout);
  // On a card that fits the columns, reading by blanks would shift the fields that follow an empty one.
  if (columns && columns.length > layout.integers && columns.length >= layout.least) return checked(columns, layout);
  return checked(freeFields(text, layout, symbols, hasSymbols), layout);
}

function define(text: string, symbols: Symbols): void {
  for (const definition of text.split(',').filter((part) => part.trim())) {
    const match = /^\s*([a-z_]\w*)\s*=(.*)$/i.exec(definition);
    if (!match) throw new InputError('write it as SY name=value');
    symbols.set(match[1].toLowerCase(), evaluate(match[2], symbols));
  }
}

/** The cards that say what the structure is, up to EN. */
export function readCards(text: string): Card[] {
  const cards: Card[] = [];
  const symbols = predefinedSymbols();
  let hasSymbols = false;
  for (const [index, written] of text.split(/\r*\n|\r/).entries()) {
    const content = written.replaceAll('−', '-').replace(REMARK, '').trim();
    if (!content) continue;
    const [name, rest, line] = [content.slice(0, 2).toUpperCase(), content.slice(2), index + 1];
    if (name === 'EN') break;
    if (SKIPPED.has(name)) continue;
    const layout = LAYOUTS.get(name);
    if (!layout && name !== 'SY' && !REFUSED.has(name)) {
      throw new InputError(
        `line ${line}: ${JSON.stringify(content.slice(0, 30))} is not a NEC-2 card; a comment starts with CM`,
      );
    }
    within(`line ${line}, ${name} card`, () => {
      if (layout) cards.push({ name, line, fields: fieldsOf(rest, layout, symbols, hasSymbols) });
      else if (name === 'SY') define(rest, symbols);
      else throw new InputError(REFUSED.get(name));
    });
    hasSymbols ||= name === 'SY';
  }
  return cards;
}
