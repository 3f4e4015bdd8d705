import { timesPowerOfTen } from './powers';

const TAB: u32 = 9;
const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 32;
const QUOTE: u32 = 34;
const PLUS: u32 = 43;
const COMMA: u32 = 44;
const MINUS: u32 = 45;
const POINT: u32 = 46;
const ZERO: u32 = 48;
const NUMBER: u8 = 1;
const CELL_SPAN: usize = 4096;

/** The decimal marks of the row so far: 1 a point, 2 a comma, and four times that where it could part thousands. */
let marks: u32 = 0;
let rowsEnd: usize = 0;

/** Where the last row that `parseRows` took ends. */
export function parsedEnd(): usize {
  return rowsEnd;
}

/** Stores the number at `start` and returns where it ends; 0 for anything but plain digits in a moderate range. */
function parseNumber(start: usize, decimalComma: bool, to: usize): usize {
  const lead: u32 = load<u8>(start);
  const first = start + (((lead === MINUS) as usize) | ((lead === PLUS) as usize));
  let at = first;
  let mantissa: u64 = 0;
  let exponent: i32 = 0;
  let digit: u32 = (load<u8>(at) as u32) - ZERO;
  for (; digit <= 9; digit = (load<u8>(++at) as u32) - ZERO) mantissa = mantissa * 10 + (digit as u64);
  const whole = at - first;
  let decimals: usize = 0;
  let mark: u32 = 0;
  if (digit === POINT - ZERO || (decimalComma && digit === COMMA - ZERO)) {
    mark = digit === POINT - ZERO ? 1 : 2;
    const from = ++at;
    for (digit = (load<u8>(at) as u32) - ZERO; digit <= 9; digit = (load<u8>(++at) as u32) - ZERO) {
      if (mantissa >> 59 === 0) {
        mantissa = mantissa * 10 + (digit as u64);
        exponent--;
      }
    }
    decimals = at - from;
  }
  if (whole + decimals === 0 || whole > 18) return 0;
  if (((load<u8>(at) as u32) | 32) === 101) {
    const sign: u32 = load<u8>(++at);
    if (sign === MINUS || sign === PLUS) at++;
    const from = at;
    let power: i32 = 0;
    for (digit = (load<u8>(at) as u32) - ZERO; digit <= 9; digit = (load<u8>(++at) as u32) - ZERO) {
      power = power * 10 + (digit as i32);
    }
    if (at === from || at - from > 4) return 0;
    exponent += sign === MINUS ? -power : power;
  } else if (decimals === 3 && whole - 1 < 3 && (load<u8>(first) as u32) !== ZERO) mark *= 5;
  if (abs(exponent) > 280) return 0;
  marks |= mark;
  const size = timesPowerOfTen(mantissa as i64 as f64, exponent);
  store<u64>(to, reinterpret<u64>(size) | (((lead === MINUS) as u64) << 63));
  return at;
}

/** Passes over a cell that is not wanted; 0 if its quotes do not close on this line. */
function skipCell(start: usize, delimiter: u32): usize {
  let at = start;
  let byte: u32 = load<u8>(at);
  if (byte !== QUOTE) {
    while (byte !== delimiter && byte !== LF && byte !== CR && (delimiter !== SPACE || byte !== TAB))
      byte = load<u8>(++at);
    return at;
  }
  while ((load<u8>(at) as u32) === QUOTE) {
    for (byte = load<u8>(++at); byte !== QUOTE; byte = load<u8>(++at)) if (byte === LF || byte === CR) return 0;
    at++;
  }
  return at;
}

/** A cell of text as a number. It is that of the cell `above`, if that holds the same text. */
function placeOf(start: usize, length: usize, above: f64): f64 {
  const earlier = ((above as u64) / (CELL_SPAN as u64)) as usize;
  const same = (above as u64) % (CELL_SPAN as u64) === (length as u64) && memory.compare(earlier, start, length) === 0;
  return same && above > 0 ? above : (start as f64) * (CELL_SPAN as f64) + (length as f64);
}

/** Returns where the next line starts, or 0 if this is no plain row. */
function parseRow(
  start: usize,
  delimiter: u32,
  terminator: u32,
  wanted: usize,
  columns: usize,
  to: usize,
  above: usize,
): usize {
  const padding = delimiter === TAB ? SPACE : TAB;
  let at = start;
  let byte: u32 = load<u8>(at);
  let column: usize = 0;
  for (; ; column++) {
    while (byte === SPACE || byte === padding) byte = load<u8>(++at);
    if (column < columns && load<u8>(wanted + column) === NUMBER) {
      const inQuotes = byte === QUOTE;
      at = parseNumber(at + (inQuotes as usize), inQuotes || delimiter !== COMMA, to + (column << 3));
      if (at === 0 || (inQuotes && (load<u8>(at++) as u32) !== QUOTE)) return 0;
    } else if (column < columns) {
      // A comment may look like a row.
      const lead: u32 = byte === QUOTE ? load<u8>(at + 1) : byte;
      if (column === 0 && (lead === 33 || lead === 35 || lead === 37 || lead === 47)) return 0;
      const from = at;
      at = skipCell(at, delimiter);
      if (at === 0 || at - from >= CELL_SPAN) return 0;
      store<f64>(
        to + (column << 3),
        placeOf(from, at - from, above && load<u8>(wanted + column) ? load<f64>(above + (column << 3)) : 0),
      );
    }
    const cellEnd = at;
    byte = load<u8>(at);
    while (byte === SPACE || byte === padding) byte = load<u8>(++at);
    if (byte === LF || byte === CR) break;
    if (delimiter === SPACE ? at === cellEnd : byte !== delimiter) return 0;
    if (delimiter !== SPACE) byte = load<u8>(++at);
  }
  for (column++; column < columns; column++) if (load<u8>(wanted + column) !== 0) return 0;
  while (byte === CR && terminator !== CR) byte = load<u8>(++at);
  return byte === terminator ? at + 1 : 0;
}

/**
 * Parses up to `mostRows` plain rows from `start`, and returns how many. A LF must stand at `end`. `wanted` has a byte
 * for each column: 1 where it holds a number, 2 for text that must be there, else 0. Each row gives `columns` doubles
 * and then its marks. A cell that is no number gives 4096 times its address, plus its length; wanted text that
 * repeats the row before gives the same as there.
 */
export function parseRows(
  start: usize,
  end: usize,
  delimiter: u32,
  terminator: u32,
  wanted: usize,
  columns: usize,
  to: usize,
  mostRows: i32,
): i32 {
  let rows = 0;
  rowsEnd = start;
  for (let row = to; rows < mostRows && rowsEnd < end; rows++, row += (columns + 1) << 3) {
    marks = 0;
    const next = parseRow(
      rowsEnd,
      delimiter,
      terminator,
      wanted,
      columns,
      row,
      rows > 0 ? row - ((columns + 1) << 3) : 0,
    );
    if (next === 0 || next > end) break;
    store<f64>(row + (columns << 3), marks as f64);
    rowsEnd = next;
  }
  return rows;
}
