import { formatCount } from '../../core/limits.ts';
import { quoted } from '../refusal.ts';
import { type Lines, lineText } from './lines.ts';
import { COMMA, NumberScanner, POINT } from './scanner.ts';

const scanner = new NumberScanner();

/** Blanks part numbers; so do a comma that is not a decimal mark, and a semicolon. */
const isGap = (byte: number): boolean => byte === 32 || byte === 9 || byte === 44 || byte === 59;

/** Whether the first number runs on past what could be a decimal comma, as in 0,180,7 or 0,0.5: commas then part all. */
function isCommaParted(bytes: Buffer, start: number, end: number): boolean {
  while (start < end && isGap(bytes[start])) start++;
  const next = start < end ? scanner.scan(bytes, start, end) : -1;
  if (next < 0 || next === end) return false;
  return bytes[next] === POINT || (bytes[next] === COMMA && bytes[next + 1] !== 32 && bytes[next + 1] !== 9);
}

/** Puts a line's tokens into `row`, with NaN for any that is not a finite number. Returns how many there are. */
export function scanRow(bytes: Buffer, start: number, end: number, row: Float64Array): number {
  const commas = isCommaParted(bytes, start, end);
  let count = 0;
  for (let at = start; ; count++) {
    while (at < end && isGap(bytes[at])) at++;
    if (at >= end) return count;
    let stop = commas ? at : end;
    while (stop < end && bytes[stop] !== COMMA) stop++;
    const next = scanner.scan(bytes, at, stop);
    // In fixed columns a minus sign may touch the number before it.
    const whole = next > 0 && (next === end || isGap(bytes[next]) || (bytes[next] === 45 && scanner.mark !== 0));
    if (count < row.length) row[count] = whole && Number.isFinite(scanner.value) ? scanner.value : Number.NaN;
    if (whole) at = next;
    else while (at < stop && bytes[at] !== 32 && bytes[at] !== 9) at++;
  }
}

/** The numbers of a line that holds nothing else; otherwise none. */
export function numbersOf(line: string): number[] {
  const bytes = Buffer.from(line);
  const row = new Float64Array(Math.ceil(bytes.length / 2));
  const numbers = Array.from(row.subarray(0, scanRow(bytes, 0, bytes.length, row)));
  return numbers.some(Number.isNaN) ? [] : numbers;
}

/** Takes the next line that is not blank, which must be `count` numbers. */
export async function nextNumbers(lines: Lines, count: number, what: string): Promise<number[]> {
  const line = await lines.nextFilled(what);
  const numbers = numbersOf(line);
  if (numbers.length !== count) throw lines.refusal(`expected ${what}, not ${quoted(line)}`);
  return numbers;
}

export interface RowShape {
  /** Tokens in a row. */
  readonly width: number;
  /** How many rows there must be. Default: all up to the first line that does not start with a number. */
  readonly count?: number;
  /** The columns that must be finite numbers. Default: all. */
  readonly needed?: readonly number[];
  /** Lines to pass over among the rows, beside blank ones. */
  readonly comment?: RegExp;
}

/** Reads rows of numbers, and returns how many. The array given to `onRow` is reused. */
export async function readRows(
  lines: Lines,
  { width, count, needed, comment }: RowShape,
  onRow: (row: Float64Array, index: number) => void,
): Promise<number> {
  const row = new Float64Array(width);
  const columns = needed ?? [...row.keys()];
  let index = 0;
  await lines.each((bytes, start, end) => {
    if (index === count) return false;
    const tokens = scanRow(bytes, start, end, row);
    if (tokens === 0) return true;
    let good = tokens === width;
    for (let i = 0; good && i < columns.length; i++) good = !Number.isNaN(row[columns[i]]);
    if (good) {
      onRow(row, index++);
      return true;
    }
    const line = lineText(bytes, start, end);
    if (comment?.test(line)) return true;
    if (count === undefined && Number.isNaN(row[0]) && !/^\s*(?:[-+.]*\d|[-+]?(?:nan|inf))/i.test(line)) return false;
    const place = count === undefined ? '' : `, as row ${formatCount(index + 1)} of ${formatCount(count)}`;
    throw lines.refusal(`expected ${width} finite numbers${place}, not ${quoted(line, 120)}`);
  });
  if (count !== undefined && index < count) {
    throw lines.refusal(
      `the file ends after ${formatCount(index)} of the ${formatCount(count)} rows that it announces`,
    );
  }
  return index;
}

/** Refuses anything but blank lines from here on. */
export async function expectEnd(lines: Lines): Promise<void> {
  const line = await lines.peekFilled();
  if (line !== undefined) {
    throw lines.refusal(`${quoted(line)} follows the last of the rows that the file announces`, lines.number + 1);
  }
}
