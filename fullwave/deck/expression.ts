// The formulas of 4nec2's dialect.
import { DEG } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';

/** What SY cards have defined, by lower-case name. They hide a unit of the same name. */
export type Symbols = Map<string, number>;

/** A unit is a factor, which may also follow a value, as in 4mm or 0.5 uH. */
const UNITS = new Map(
  Object.entries({
    ...{ m: 1, dm: 0.1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048 },
    ...{ pf: 1e-12, nf: 1e-9, uf: 1e-6, nh: 1e-9, uh: 1e-6, mh: 1e-3 },
  }),
);

const unitOf = (name: string): number | undefined => UNITS.get(name.toLowerCase().replace(/^[µμ]/, 'u'));
export const isUnit = (name: string, symbols: Symbols): boolean =>
  unitOf(name) !== undefined && !symbols.has(name.toLowerCase());

/** As in BASIC: angles are in degrees, `sqr` is the root, `log` is natural, `int` rounds down and `fix` towards 0. */
const FUNCTIONS = new Map<string, (a: number, b: number) => number>(
  Object.entries({
    sin: (angle: number) => Math.sin(angle * DEG),
    cos: (angle: number) => Math.cos(angle * DEG),
    tan: (angle: number) => Math.tan(angle * DEG),
    atn: (slope: number) => Math.atan(slope) / DEG,
    atan: (slope: number) => Math.atan(slope) / DEG,
    mod: (value: number, divisor: number) => value % divisor,
    ...{ sqr: Math.sqrt, sqrt: Math.sqrt, exp: Math.exp, log: Math.log, log10: Math.log10 },
    ...{ abs: Math.abs, sgn: Math.sign, int: Math.floor, fix: Math.trunc, min: Math.min, max: Math.max },
  }),
);

export const isFunction = (name: string): boolean => FUNCTIONS.has(name.toLowerCase());

export const constantOf = (name: string, symbols: Symbols): number | undefined =>
  symbols.get(name.toLowerCase()) ?? (name.toLowerCase() === 'pi' ? Math.PI : unitOf(name));

/** The radius in metres of American wire gauge #n. #00 is one size above #0, and so on. */
function gaugeRadius(digits: string): number {
  const size = /^0+$/.test(digits) ? 1 - digits.length : Number(digits);
  return size < -3 || size > 56 ? Number.NaN : 0.0635e-3 * 92 ** ((36 - size) / 39);
}

/** A number, a name, a gauge, or any other sign. */
export const TOKEN: RegExp = /(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|[\p{L}_][\p{L}\d_]*|#\d+|\S/giu;
const isNumeral = (token = ''): boolean => /^\.?\d/.test(token);

/** The value of a field: a number, or arithmetic on numbers and symbols. */
export function evaluate(text: string, symbols: Symbols): number {
  const refuse = (cause = 'is not a number'): InputError => new InputError(`"${text.trim().slice(0, 40)}" ${cause}`);
  const tokens = text.toLowerCase().match(TOKEN) ?? [];
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  function bracketed(): number[] {
    const values = [sum()];
    while (take(',')) values.push(sum());
    if (!take(')')) throw refuse('lacks a closing bracket');
    return values;
  }

  function atom(): number {
    const token = tokens[at++] ?? '';
    if (isNumeral(token)) return Number(token.replace('d', 'e'));
    if (/^#\d/.test(token)) return gaugeRadius(token.slice(1));
    if (token === '(' || (isFunction(token) && take('('))) {
      const values = bracketed();
      const [call = (value: number) => value] = [FUNCTIONS.get(token)];
      if (values.length !== call.length) throw refuse('has a comma too many or too few in its brackets');
      return call(values[0], values[1]);
    }
    if (tokens[at] === '(' && /^\p{L}/u.test(token))
      throw refuse(`calls "${token}", and the functions are ${[...FUNCTIONS.keys()].join(', ')}`);
    const value = constantOf(token, symbols);
    if (value === undefined) throw refuse('is neither a number nor made of symbols that an SY card has defined');
    return value;
  }

  /** A value with its unit. Straight after a number, as in 2h, any symbol is a factor. */
  function quantity(): number {
    const [value, next = ''] = [atom(), tokens[at]];
    const afterNumber = isNumeral(tokens[at - 1]);
    if (!isUnit(next, symbols) && !(afterNumber && constantOf(next, symbols) !== undefined)) return value;
    if (afterNumber && tokens[at - 2] === '/' && isNumeral(tokens[at - 3]))
      throw refuse('can be read in two ways: write a fraction with a unit as (3/8)*in');
    return value * atom();
  }

  function power(): number {
    if (take('-')) return -power();
    if (take('+')) return power();
    const base = quantity();
    return take('^') ? base ** power() : base;
  }

  function product(): number {
    for (let value = power(); ; ) {
      if (take('*')) value *= power();
      else if (take('/')) value /= power();
      else return value;
    }
  }

  function sum(): number {
    for (let value = product(); ; ) {
      if (take('+')) value += product();
      else if (take('-')) value -= product();
      else return value;
    }
  }

  const value = sum();
  if (at < tokens.length) throw refuse();
  if (!(Math.abs(value) < 1e100)) throw refuse('is not a finite number');
  return value;
}

/** An SY card: definitions between commas, up to any remark. */
export function define(text: string, symbols: Symbols): void {
  // A hash is a gauge where a value is due, and starts a remark elsewhere.
  const body = text.replace(/(?:['!;]|\/\/|\s%|(?<![=(*/+\-,^]\s*)#).*/, '').replace(/^\s*,/, '');
  const parts = body.split(/,(?=\s*(?:[\p{L}_][\p{L}\d_]*\s*=|$))/u).filter((part) => part.trim());
  for (const definition of parts) {
    const match = /^\s*([\p{L}_][\p{L}\d_]*)\s*=(.*)$/u.exec(definition);
    if (!match) throw new InputError('write it as SY name=value');
    symbols.set(match[1].toLowerCase(), evaluate(match[2], symbols));
  }
}
