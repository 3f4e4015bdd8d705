// HFSS exports a report with a column for each trace, named as in: mag(rETheta) [mV] - Freq='1GHz' Phi='30deg'.
import { parseNumber } from '../bytes/scanner.ts';
import { DELIMITERS, type Delimiter, splitCells } from './cells.ts';
import { roleOf } from './columns.ts';

/** Such a table as one with a row for each direction and frequency. */
export interface Traces {
  readonly names: string[];
  readonly delimiter: Delimiter;
  /** Cells in a row of the file. */
  readonly width: number;
  /** The rows that one row of the file holds. */
  unfold(cells: readonly string[]): string[][];
}

const TRACE = /^(.{1,80}?) - ([^']{0,200}='.*)$/s;
/** The variables that place a sample, and the columns that they become. Any others tell blocks apart. */
const COLUMNS = new Map(Object.entries({ theta: 'theta_deg', phi: 'phi_deg', frequency: 'frequency_hz' }));

function variablesOf(text: string): { placed: Map<string, string>; others: string } {
  const placed = new Map<string, string>();
  const others = text.replace(/(?<!\w)(\w+)='([^']*?)([a-z]{0,9})'/gi, (whole, name, digits, unit) => {
    const { role = '', scale = 1 } = (unit && roleOf(`${name} ${unit}`)) || {};
    const [column, value] = [COLUMNS.get(role), parseNumber(digits)];
    if (!column || value === undefined) return whole;
    // Without a decimal mark, since the rows may use either.
    const [mantissa, power] = (value * scale).toExponential(14).split('e');
    placed.set(column, `${mantissa.replace('.', '')}e${Number(power) - 14}`);
    return '';
  });
  return { placed, others };
}

/** Undefined for a line that does not name traces. */
export function tracesOf(line: string): Traces | undefined {
  if (!line.includes("='") || !line.includes(' - ')) return undefined;
  const delimiter = DELIMITERS.find((mark) => line.includes(`"${mark}"`) || line.includes(`]${mark}`)) ?? ',';
  const cells = splitCells(line, delimiter);
  const [leading, quantities] = [[] as number[], new Set<string>()];
  const variations = new Map<string, Map<string, number>>();
  for (const [index, cell] of cells.entries()) {
    const [, quantity, variation] = TRACE.exec(cell.slice(0, 1000)) ?? [];
    if (!roleOf(quantity ?? cell)) continue;
    if (!quantity) leading.push(index);
    else variations.set(variation, (variations.get(variation) ?? new Map()).set(quantity, index));
    if (quantity) quantities.add(quantity);
  }
  if (variations.size === 0) return undefined;
  const blocks = new Map<string, number>();
  const traces = [...variations].map(([variation, places]) => {
    const { placed, others } = variablesOf(variation);
    blocks.set(others, blocks.get(others) ?? blocks.size + 1);
    return { placed, places, block: String(blocks.get(others)) };
  });
  const variables = [...traces[0].placed.keys()];
  return {
    names: [...leading.map((index) => cells[index]), ...variables, ...quantities, 'block'],
    delimiter,
    width: cells.length,
    unfold: (row) =>
      traces.map(({ placed, places, block }) => [
        ...leading.map((index) => row[index] ?? ''),
        ...variables.map((column) => placed.get(column) ?? ''),
        ...[...quantities].map((quantity) => row[places.get(quantity) ?? -1] ?? ''),
        block,
      ]),
  };
}
