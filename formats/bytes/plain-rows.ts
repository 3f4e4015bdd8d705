// Ordinary rows of a table, from text to numbers, in the kernel's memory.
import { COLUMNS_AT, decimals, NUMBERS_AT, NUMBERS_BYTES, TEXT_AT } from './decimals.ts';

/** The arguments of the kernel's `parseRows` that describe a table. */
export interface RowForm {
  readonly delimiter: number;
  readonly terminator: number;
  readonly wanted: Uint8Array;
}

/** Puts a text where the kernel reads it, unless it is there. */
export function loadText(text: Uint8Array): void {
  const kernel = decimals();
  if (kernel.text === text) return;
  kernel.bytes.set(text, TEXT_AT);
  kernel.bytes[TEXT_AT + text.length] = 10;
  kernel.text = text;
}

/**
 * Parses the loaded text from `start` to `end`, or to the first line that is no plain row, and returns where it stopped.
 * `onRows` gets the cells and the marks of some rows at a time, which are good until it returns.
 */
export function parsePlain(form: RowForm, start: number, end: number, onRows: (cells: Float64Array) => void): number {
  const { bytes, doubles, parseRows, parsedEnd } = decimals();
  const { delimiter, terminator, wanted } = form;
  bytes.set(wanted, COLUMNS_AT);
  const stride = wanted.length + 1;
  const most = Math.floor(NUMBERS_BYTES / 8 / stride);
  let at = TEXT_AT + start;
  for (let count = most; count === most; at = parsedEnd()) {
    count = parseRows(at, TEXT_AT + end, delimiter, terminator, COLUMNS_AT, wanted.length, NUMBERS_AT, most);
    onRows(doubles.subarray(NUMBERS_AT / 8, NUMBERS_AT / 8 + count * stride));
  }
  return at - TEXT_AT;
}
