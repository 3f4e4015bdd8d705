import { type Field, SAMPLE_COLUMNS } from '../../core/fields/field.ts';
import type { ScatteredNearField } from '../../core/fields/scattered.ts';
import { MOST_ROWS, Printer } from '../bytes/printer.ts';
import type { Warn } from '../format.ts';
import { squashed, USUAL_NAMES } from './columns.ts';
import { portCell } from './ports.ts';
import { NULL_GAIN_DBI } from './rows.ts';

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

function metadataLines(fields: readonly Heading[]): string[] {
  const values = new Map<string, Set<string>>();
  for (const [key, value] of fields.flatMap(({ metadata = {} }) => Object.entries(metadata))) {
    if (!RESERVED.test(squashed(key))) values.set(key, (values.get(key) ?? new Set()).add(value));
  }
  return [...values].map(([key, all]) => `# ${inert(key).replace(/[:=]/g, ' ')}: ${inert([...all].join(' | '))}`);
}

/** What a table's header and columns depend on. */
export type Heading = Pick<Field, 'kind' | 'frequencyHz' | 'radiusM' | 'port' | 'metadata'>;
type Extra = (typeof SAMPLE_COLUMNS)[number];

const EXTRA_NAMES: Record<Extra, string> = { error95: 'error95', total95: 'total95', gainDbi: 'gain_dbi' };

/** The lines above a table's rows, and what stands before and after the numbers in each row of a field. */
export interface TableLayout {
  readonly header: string;
  readonly extras: readonly Extra[];
  readonly ownRadii: boolean;
  readonly frames: readonly { readonly lead: string; readonly tail: string }[];
}

/** What is the same for all fields goes into the header, and what differs into columns. */
export function tableLayout(
  fields: readonly Heading[],
  extras: readonly Extra[],
  warn: Warn,
  ownRadii = false,
): TableLayout {
  const header = [`# kind: ${fields[0].kind}`];
  const leading: [string, (field: Heading, index: number) => number | undefined][] = [];
  const quantities = [['frequency_hz', 'frequencyHz'] as const, ['radius_m', 'radiusM'] as const];
  for (const [name, key] of quantities.slice(0, fields[0].kind === 'near-field' ? 2 : 1)) {
    const values = new Set(fields.map((field) => field[key]));
    if (values.has(undefined)) warn('not-stated', `no ${name} is known, so the table states none`);
    else if (values.size === 1) header.push(`# ${name}: ${fields[0][key]}`);
    else if (!(ownRadii && key === 'radiusM')) leading.push([name, (field) => field[key]]);
  }
  const withPorts = fields.every(({ port }) => port);
  if (!withPorts && fields.some(({ port }) => port))
    warn('port-dropped', 'not every field names its port, so none is named');
  const frameOf = (field: Heading, index: number): TableLayout['frames'][number] => ({
    lead: leading.map(([, pick]) => `${pick(field, index)},`).join(''),
    tail: withPorts ? `,${portCell(field.port ?? '')}` : '',
  });
  if (new Set(fields.map(frameOf).map(({ lead, tail }) => lead + tail)).size < fields.length) {
    leading.unshift(['block', (_, index) => index + 1]);
  }
  const names = [
    ...leading.map(([name]) => name),
    USUAL_NAMES,
    ...extras.map((name) => EXTRA_NAMES[name]),
    ...(ownRadii ? ['radius_m'] : []),
    ...(withPorts ? ['port'] : []),
  ];
  const lines = [...header, ...metadataLines(fields), names.join(',')];
  return { header: `${lines.join('\n')}\n`, extras, ownRadii, frames: fields.map(frameOf) };
}

/** The rows of the field that is at `index` in the layout. */
export function* tableRows(
  layout: TableLayout,
  field: Field | ScatteredNearField,
  index: number,
  out = new Printer(),
): Generator<Uint8Array> {
  const { lead, tail } = layout.frames[index];
  const onGrid = 'grid' in field;
  const phis = onGrid ? Float64Array.from(field.grid.phiDeg) : field.phiDeg;
  const count = field.values.length / 4;
  const extras = layout.extras.map((name) => {
    const numbers = (onGrid && field[name]) || new Float64Array(count);
    return name === 'gainDbi' ? numbers.map((db) => Math.max(db, NULL_GAIN_DBI)) : numbers;
  });
  if (layout.ownRadii) extras.push((!onGrid && field.radiiM) || new Float64Array(count).fill(field.radiusM ?? 0));
  for (let from = 0, to = 0; from < count; from = to) {
    const column = from % phis.length;
    to = from + (onGrid ? Math.min(MOST_ROWS, phis.length - column) : 1);
    const thetaDeg = onGrid ? field.grid.thetaDeg[(from - column) / phis.length] : field.thetaDeg[from];
    const [angles, values] = [phis.subarray(column, column + to - from), field.values.subarray(4 * from, 4 * to)];
    out.rows(
      `${lead}${thetaDeg}`,
      angles,
      values,
      extras.map((numbers) => numbers.subarray(from, to)),
      tail,
    );
    if (out.full) yield out.take();
  }
  yield out.take();
}

/** The layout that holds all that these fields have in common. It looks at none of their numbers. */
export function layoutFor(fields: readonly (Field | ScatteredNearField)[], warn: Warn): TableLayout {
  // A getter, which would fetch its numbers from the disk, is there only for numbers that exist.
  const has = (field: object, name: Extra): boolean => {
    const property = Object.getOwnPropertyDescriptor(field, name);
    return 'grid' in field && Boolean(property?.get ?? (field as Field)[name]);
  };
  const extras = SAMPLE_COLUMNS.filter((name) => fields.every((field) => has(field, name)));
  const ownRadii = fields.some((field) => !('grid' in field) && field.radiiM);
  return tableLayout(fields, extras, warn, ownRadii);
}

export function* writeTable(fields: readonly (Field | ScatteredNearField)[], warn: Warn): Generator<Uint8Array> {
  const layout = layoutFor(fields, warn);
  const out = new Printer();
  out.text(layout.header);
  for (const [index, field] of fields.entries()) yield* tableRows(layout, field, index, out);
}
