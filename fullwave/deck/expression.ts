import { DEG } from '../../core/constants.ts';
import { InputError } from '../../core/errors.ts';

/** Values by lower-case name. */
export type Symbols = Map<string, number>;

/** What decks with SY cards take for granted. A unit may follow a number directly, as in 4mm. */
export const predefinedSymbols = (): Symbols =>
  new Map(
    Object.entries({
      pi: Math.PI,
      m: 1,
      cm: 0.01,
      mm: 0.001,
      in: 0.0254,
      ft: 0.3048,
      pf: 1e-12,
      nf: 1e-9,
      uf: 1e-6,
      nh: 1e-9,
      uh: 1e-6,
    }),
  );

/** Angles are in degrees, and `sqr` is the root, as in BASIC. */
const FUNCTIONS = new Map<string, (value: number) => number>([
  ['sin', (angle) => Math.sin(angle * DEG)],
  ['cos', (angle) => Math.cos(angle * DEG)],
  ['tan', (angle) => Math.tan(angle * DEG)],
  ['atn', (slope) => Math.atan(slope) / DEG],
  ['sqr', Math.sqrt],
  ['sqrt', Math.sqrt],
  ['abs', Math.abs],
]);

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|[a-z_]\w*|\S/g;
const LONGEST = 500;

/** The value of a field: a number, or arithmetic on numbers and symbols. */
export function evaluate(text: string, symbols: Symbols): number {
  const refuse = (cause = 'is not a number'): InputError => new InputError(`"${text.slice(0, 40)}" ${cause}`);
  if (text.length > LONGEST) throw refuse();
  const tokens = text.toLowerCase().match(TOKEN) ?? [];
  let at = 0;
  const take = (token: string): boolean => tokens[at] === token && ++at > 0;

  function atom(): number {
    if (take('(')) {
      const inner = sum();
      if (!take(')')) throw refuse('lacks a closing bracket');
      return inner;
    }
    const token = tokens[at++] ?? '';
    if (/^\.?\d/.test(token)) return Number(token.replace('d', 'e')) * (symbols.has(tokens[at]) ? atom() : 1);
    const call = tokens[at] === '(' && FUNCTIONS.get(token);
    if (call) return call(atom());
    const value = symbols.get(token);
    if (value === undefined) throw refuse('is neither a number nor made of symbols that an SY card has defined');
    return value;
  }

  function power(): number {
    if (take('-')) return -power();
    if (take('+')) return power();
    const base = atom();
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
  if (!Number.isFinite(value)) throw refuse('is not a finite number');
  return value;
}
