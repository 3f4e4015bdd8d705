import type { Field } from '../../core/fields/field.ts';
import { MOST_ROWS, Printer } from '../bytes/printer.ts';
import type { Warn } from '../format.ts';
import { squashed, USUAL_NAMES } from './columns.ts';

/** Keys that a reader would take as statements about the rows. */
const RESERVED =
  /^(?:(?:field)?kind|time(?:convention|factor)|(?:frequency|freq|f)(?:in)?\w?hz|frequency|freq|radius\w{0,4})$/;

/** Text on one line, in which no part after a delimiter is a formula to a spreadsheet. */
function inert(text: string): string {
  return text
    .slice(0, 2 ** 13)
    .replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
    .replace(/([,;][\s"]*)(?=[=@]|[+-](?![\d.]+(?:e[+-]?\d+)?(?:\s?[a-z°]+)?\s*(?:[,;/:]|$)))/gi, "$1'");
}

function metadataLines(fields: readonly Field[]): string[] {
  const values = new Map<string, Set<string>>();
  for (const [key, value] of fields.flatMap(({ metadata = {} }) => Object.entries(metadata))) {
    if (!RESERVED.test(squashed(key))) values.set(key, (values.get(key) ?? new Set()).add(value));
  }
  return [...values].map(([key, all]) => `# ${inert(key).replace(/[:=]/g, ' ')}: ${inert([...all].join(' | '))}`);
}

/** What is the same for all fields goes into the header, and what differs into leading columns. */
export function* writeTable(fields: readonly Field[], warn: Warn): Generator<Uint8Array> {
  const header = [`# kind: ${fields[0].kind}`];
  const leading: [string, (field: Field, index: number) => number | undefined][] = [];
  const quantities = [['frequency_hz', 'frequencyHz'] as const, ['radius_m', 'radiusM'] as const];
  for (const [name, key] of quantities.slice(0, fields[0].kind === 'near-field' ? 2 : 1)) {
    const values = new Set(fields.map((field) => field[key]));
    if (values.has(undefined)) warn('not-stated', `no ${name} is known, so the table states none`);
    else if (values.size === 1) header.push(`# ${name}: ${fields[0][key]}`);
    else leading.push([name, (field) => field[key]]);
  }
  const leadOf = (field: Field, index: number): string => leading.map(([, pick]) => `${pick(field, index)},`).join('');
  if (new Set(fields.map(leadOf)).size < fields.length) leading.unshift(['block', (_, index) => index + 1]);
  const withErrors = fields.every(({ error95 }) => error95);
  const names = [...leading.map(([name]) => name), USUAL_NAMES, ...(withErrors ? ['error95'] : [])];
  const out = new Printer();
  out.text(`${[...header, ...metadataLines(fields), names.join(',')].join('\n')}\n`);
  for (const [index, field] of fields.entries()) {
    const phis = Float64Array.from(field.grid.phiDeg);
    for (const [row, thetaDeg] of field.grid.thetaDeg.entries()) {
      for (let column = 0; column < phis.length; column += MOST_ROWS) {
        const some = phis.subarray(column, column + MOST_ROWS);
        const [from, to] = [row * phis.length + column, row * phis.length + column + some.length];
        const errors = withErrors ? field.error95?.subarray(from, to) : undefined;
        out.rows(`${leadOf(field, index)}${thetaDeg}`, some, field.values.subarray(4 * from, 4 * to), errors);
        if (out.full) yield out.take();
      }
    }
  }
  yield out.take();
}
