import { InputError } from '../../core/errors.ts';
import type { Field } from '../../core/fields/field.ts';
import { COMMA } from '../bytes/scanner.ts';
import { quoted } from '../refusal.ts';
import { cellNumber, DELIMITERS, type Delimiter, splitCells } from './cells.ts';
import { FREQUENCIES, LENGTHS, roleOf, squashed } from './columns.ts';
import { type Traces, tracesOf } from './traces.ts';

/** What the `# key: value` lines say of the rows. */
export interface Facts {
  kind?: Field['kind'];
  frequencyHz?: number;
  radiusM?: number;
  timeSign?: 1 | -1;
}

/** The line of column names. */
export interface ColumnNames extends Partial<Traces> {
  readonly names: string[];
  readonly delimiter: Delimiter;
}

const COMMENT = /^[\s"']*(?:#+|%+|!|\/\/)\s*/;

export function isComment(line: string): boolean {
  return COMMENT.test(line) && !/^[\s"']*#(?:N\/A|NUM!|VALUE!|DIV\/0!|REF!|NAME\?)/.test(line);
}

/** The column names, if this is their line: one on which three or more are known. It may be a comment. */
export function columnNames(line: string): ColumnNames | undefined {
  const traces = tracesOf(line);
  if (traces) return traces;
  if (line.length > 2 ** 14 || !/th|ph|az|e_?z|[θφϑϕΘΦ]/i.test(line)) return undefined;
  let best: ColumnNames | undefined;
  let most = 2;
  const text = line.replace(/^\s*(?:#+|%+|!|\/\/)(?![,;\t|])\s*/, '');
  for (const delimiter of DELIMITERS) {
    if (!text.includes(delimiter)) continue;
    // Between blanks, a unit in brackets belongs to the name before it.
    const names = splitCells(delimiter === ' ' ? text.replace(/\s+/g, ' ').replace(/ (?=[([])/g, '') : text, delimiter);
    const known = names.filter(roleOf).length;
    // A title may well speak of theta, phi and frequency; names are mostly known, or include a component's.
    const credible = delimiter !== ' ' && !isComment(line) ? known >= 3 : known >= 6 && known > names.length / 2;
    if (known > most && credible) [best, most] = [{ names, delimiter }, known];
  }
  return best;
}

/** A header line without the quotes and the padding of a spreadsheet, as its key and value. */
export function keyAndValue(line: string): [string, string] | undefined {
  let end = line.length;
  while (end > 0 && ',;\t| '.includes(line[end - 1])) end--;
  let text = line.slice(0, Math.min(end, 2 ** 14)).trim();
  if (/^"|[,;\t]"/.test(text)) {
    const delimiter = DELIMITERS.find((mark) => text.includes(`"${mark}`) || text.includes(`${mark}"`)) ?? ',';
    text = splitCells(text, delimiter).filter(Boolean).join(delimiter);
  }
  const body = text.replace(/^[,;\t|\s]+/, '').replace(COMMENT, '');
  const match = /^([^:=]{1,80})[:=](.*)$/s.exec(body) ?? /^([^,;\t]{1,80})[,;\t](.*)$/s.exec(body);
  const [, key, value] = match ?? /^(kind|frequency_hz|radius_m) (.*)$/is.exec(body) ?? [];
  if (key === undefined) return undefined;
  const plain = /^[^:=]{1,80}[:=]/.test(body) || factKey(key);
  return plain ? [key.replace(/^[,;\s]+|[,;\s]+$/g, ''), value.replace(/^[,;\s]+/, '').trim()] : undefined;
}

function factKey(key: string): [keyof Facts, string] | undefined {
  const word = squashed(key);
  if (word === 'kind' || word === 'fieldkind') return ['kind', ''];
  if (word === 'timeconvention' || word === 'timefactor') return ['timeSign', ''];
  const frequency = /^(?:frequency|freq|f(?=\w?hz))(?:in)?([kmg]?hz|)$/.exec(word);
  if (frequency) return ['frequencyHz', frequency[1]];
  const radius = /^radius(?:in(?=.))?([cm]?m|in|ft|)$/.exec(word);
  return radius ? ['radiusM', radius[1]] : undefined;
}

function measure(key: string, value: string, keyUnit: string, units: Record<string, number>, commas: boolean): number {
  const [, digits, suffix] = /^(.*?)\s*[[(]?([a-z]*)[\])]?$/is.exec(value.replace(/\s#.*/s, '').slice(0, 100)) ?? [];
  const unit = suffix.toLowerCase() || keyUnit;
  const number = cellNumber(digits);
  if (!number || !(number.value > 0) || (unit && !Object.hasOwn(units, unit))) {
    throw new InputError(`${key} must be a number above zero, not ${quoted(value)}`);
  }
  if (number.couldBeThousands && number.mark === COMMA && !commas) {
    throw new InputError(
      `in ${key} ${quoted(value)} the comma may mark decimals or thousands; write a point or nothing`,
    );
  }
  const result = unit && units[unit] !== 1 ? Number((number.value * units[unit]).toPrecision(15)) : number.value;
  if (!Number.isFinite(result)) throw new InputError(`${key} ${quoted(value)} is too large`);
  return result;
}

/** What a key and its value state, or undefined when the key is not one of ours. */
export function factOf(key: string, written: string, decimalCommas: boolean): Facts | undefined {
  const value = written.normalize('NFKC');
  const [name, unit = ''] = factKey(key) ?? [];
  // A loose key with words for its value, such as `Frequency: sweep 3`, is only a remark.
  if (
    (name === 'frequencyHz' || name === 'radiusM') &&
    !unit &&
    !/^[\d.,\s'e+-]+[[(]?(?:[a-z]?hz|[cm]?m|in|ft)?[\])]?$/i.test(value)
  )
    return undefined;
  if (name === 'frequencyHz') return { frequencyHz: measure(key, value, unit, FREQUENCIES, decimalCommas) };
  if (name === 'radiusM') return { radiusM: measure(key, value, unit, LENGTHS, decimalCommas) };
  if (name === 'timeSign') {
    if (!/[ij]\W*(?:w|ω|omega)/i.test(value)) {
      throw new InputError(`${key} must be exp(+jwt) or exp(-iwt), not ${quoted(value)}`);
    }
    return { timeSign: /[-−]/.test(value) ? -1 : 1 };
  }
  if (name !== 'kind') return undefined;
  const word = squashed(value.replace(/\s[#(].*/s, ''));
  if (/^(?:near(?:field)?|nf)$/.test(word)) return { kind: 'near-field' };
  if (/^(?:far(?:field)?|ff)$/.test(word)) return { kind: 'far-field' };
  throw new InputError(`kind must be near-field or far-field, not ${quoted(value)}`);
}
