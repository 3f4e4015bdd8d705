// How the text of one card falls into fields. What can be read in two ways is refused.
import { InputError } from '../../core/errors.ts';
import { constantOf, evaluate, isFunction, isUnit, type Symbols, TOKEN } from './expression.ts';

export interface Layout {
  /** How many of its fields, at the start, are whole numbers. */
  readonly integers: number;
  /** With fewer fields than this the card means nothing. */
  readonly least: number;
  /** Those after this many have no meaning. */
  readonly used: number;
  readonly most: number;
  /** The fields that hold a wire's radius, which may be a gauge. */
  readonly radii?: readonly number[];
  /** Whether none of its fields is a length, an inductance or a capacitance. */
  readonly unitless?: boolean;
  /** By its first field, the types of the card that use fewer. */
  readonly shorter?: ReadonlyMap<string, number>;
  /** The fields that hold a segment's number, which may be a percentage of the wire's length. */
  readonly places?: readonly number[];
}

export interface Fields {
  /** Its integers, then its reals; those left out are 0. */
  readonly fields: readonly number[];
  /** Which of them are percentages. */
  readonly percentages: readonly number[];
}

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?$/i;
/** Words that would change the number before them. */
const OTHER_UNIT =
  /^(?:[pnuµμmkg](?:h|f|v|a|s|m|ohms?|ω)|meg|inch(?:es)?|f(?:ee|oo)t|mils?|yd|awg|wl|rad|(?:milli|centi|micro|nano|pico|kilo)\p{L}+|nan|inf(?:inity)?)$/iu;

/** The punched card's columns, in which a blank field is 0: integers in 3 and then 5 columns, reals in 10. */
function columnWords(written: string, { integers, least, most }: Layout): string[] | undefined {
  const text = written.replace(/['!].*|\s[#%;](?:\D.*|$)/, '');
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
  const count = cells.findLastIndex(Boolean) + 1;
  if (!fits || !aligned || text.includes('\t') || text.slice(at).trim()) return undefined;
  return count > integers && count >= least ? cells.slice(0, count) : undefined;
}

/** Refuses a remark that looks like more of the card. `rest` starts at its mark or its first word. */
function checkRemark(rest: string, isTight: boolean, isWhole: boolean): void {
  const shown = `"${rest.slice(0, 30).trim()}"`;
  const [word] = rest.split(/[\s,]/);
  if (OTHER_UNIT.test(word)) throw new InputError(`${shown}: a unit of that name is not known; a remark starts with '`);
  if (isTight && /^%(?!\p{L})/u.test(rest))
    throw new InputError(`${shown}: only a segment's number can be a percentage`);
  const hidesFields = /^\p{L}/u.test(rest) ? /[\s,][+-]?\.?\d/ : /^[#%;][\s\d.,;e+-]*\d[\s\d.,;e+-]*(?:['!].*)?$/i;
  if (!isWhole && hidesFields.test(rest.slice(0, 150)))
    throw new InputError(`${shown} may be a remark or more fields; start a remark with '`);
}

/**
 * The fields between commas and blanks. A blank within a formula or before a unit parts nothing, and an empty field
 * between two commas is 0. `signParts` says, from the blanks before a sign that has none after it, if it starts a field.
 */
function freeWords(text: string, layout: Layout, symbols: Symbols, signParts: (gap: string) => boolean): string[] {
  const words: string[] = [];
  let [word, last, depth, end, commas] = ['', '', 0, 0, 0];
  const close = (): void => {
    if (word) words.push(word);
    [word, last] = ['', ''];
  };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const [gap, rest] = [text.slice(end, index), text.slice(index)];
    end = index + token.length;
    const isOpen = depth > 0 || /^[-+*/^]$/.test(last);
    const count = words.length + Number(word !== '');
    const isName = /^[\p{L}_]/u.test(token);
    const isWhole = count >= (layout.shorter?.get(words[0]) ?? layout.used);
    const isCall = isFunction(token) ? /^\s*\(/.test(text.slice(end)) : text[end] === '(' && !isWhole;
    const isKnown =
      isCall || (constantOf(token, symbols) !== undefined && !(layout.unitless && isUnit(token, symbols)));
    const isGauge = /^#\d/.test(token) && (isOpen || layout.radii?.includes(count));
    const isPlace = token === '%' && !gap && word !== '' && layout.places?.includes(words.length);
    const isProse =
      isName &&
      !isKnown &&
      !isOpen &&
      (gap !== '' || !word) &&
      token.length > 1 &&
      (symbols.size > 0 ? isWhole : count >= layout.least);
    if (isProse || (/^(?:['!#%;]|\/\/)/.test(rest) && !isGauge && !isPlace)) {
      if (isProse && isUnit(last, symbols))
        throw new InputError(`"${last}" may be a unit or begin a remark; start a remark with '`);
      checkRemark(rest, !gap, isWhole);
      break;
    }
    if (token === ',' && depth === 0) {
      if (!word && commas > 0) words.push('');
      close();
      commas++;
      continue;
    }
    const follows =
      isUnit(token, symbols) && !gap.includes('\t') && words.length >= layout.integers && !isUnit(last, symbols);
    const joins = /^[+-]$/.test(token)
      ? (/\s/.test(text[end] ?? '') && !gap.includes('\t')) || !signParts(gap)
      : !gap ||
        follows ||
        /^[*/^]$/.test(token) ||
        (token === '(' && isFunction(last) && !symbols.has(last.toLowerCase()));
    if (!isOpen && !joins) close();
    depth += Number(token === '(') - Number(token === ')');
    [word, last] = [word ? word + gap + token : token, token];
  }
  close();
  while (words.at(-1) === '') words.pop();
  return words;
}

/** A sign may start a field or go on with a formula. Where the habits of the card leave both, its length decides. */
function wordsOf(text: string, layout: Layout, symbols: Symbols): string[] {
  const read = (signParts: (gap: string) => boolean): string[] => freeWords(text, layout, symbols, signParts);
  const usual = read((gap) => gap !== '');
  const isPlain = symbols.size === 0 && usual.every((word) => !/[*/^(#]/.test(word));
  // Fortran lets signed numbers touch, and 4nec2 parts a card with tabs at those alone.
  const other = isPlain ? read(() => true) : /\t.*\t.*\t/.test(text) ? read((gap) => gap.includes('\t')) : usual;
  // With one field too many, a gauge at the end would pass for a remark.
  if (other.length === usual.length) return isPlain ? usual : other;
  const fortran = other.length === layout.used ? /\.\d*[+-]\d*\./ : /[\d.][+-]\d*\.(?:\d{3}|\d*[ed])/i;
  if (isPlain && fortran.test(text)) return other;
  const [first, ...others] = [usual, other].filter(({ length }) =>
    layout.radii ? length === layout.used : length >= layout.least && length <= layout.most,
  );
  if (others.length === 0) return first ?? usual;
  const doubtful = (isPlain ? usual : other).find((word) => !(isPlain ? other : usual).includes(word));
  throw new InputError(`"${doubtful}" may be one field or two: put a formula in brackets, or a comma between fields`);
}

/** Such as `GS 0 0 2,54`, where blanks part the fields and the comma cannot. */
function checkDecimals(text: string, { integers }: Layout): void {
  const words = text
    .replace(/['!#%;].*/, '')
    .trim()
    .split(/\s+/);
  const decimal = words
    .slice(integers)
    .find(
      (word, i, all) =>
        /^[+-]?\d+,\d+(?:e[+-]?\d+)?\p{L}*$/iu.test(word) && !(i === all.length - 1 && /,0+$/.test(word)),
    );
  if (decimal && words.every((word) => !/\.|,$|,.*,/.test(word)))
    throw new InputError(`"${decimal}" would be two fields: commas part fields, so write decimals with a point`);
}

/** `text` is what follows the card's two letters. */
export function fieldsOf(text: string, layout: Layout, symbols: Symbols): Fields {
  const { integers, least, most } = layout;
  checkDecimals(text, layout);
  // On a card that fits the columns, reading by blanks would shift the fields that follow an empty one.
  const words = columnWords(text, layout) ?? wordsOf(text, layout, symbols);
  const percentages = words.flatMap((word, i) => (word.endsWith('%') ? [i] : []));
  const fields = words.map((word, i) => {
    const value = word === '' ? 0 : evaluate(word.replace(/%$/, ''), symbols);
    if (i >= integers || Number.isInteger(value) || percentages.includes(i)) return value;
    // 4nec2 rounds what a formula gives.
    if (!NUMBER.test(word)) return Math.round(value);
    throw new InputError(`field ${i + 1} must be a whole number, not ${value}`);
  });
  if (fields.length < least) throw new InputError(`it has ${fields.length} fields, and needs at least ${least}`);
  if (fields.length > most) {
    throw new InputError(
      `it has ${fields.length} fields, and takes ${most}: commas part fields, so write decimals with a point`,
    );
  }
  return { fields: [...fields, ...Array(most - fields.length).fill(0)], percentages };
}
