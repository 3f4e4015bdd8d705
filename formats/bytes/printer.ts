import { COLUMNS_AT, decimals, NUMBERS_AT, PRINTED_AT } from './decimals.ts';

const CHUNK_BYTES = 2 ** 18;

/** The most rows that `rows` takes at once. With the longest port's name they still fit in a chunk. */
export const MOST_ROWS = 384;

/** Text built up as bytes. Numbers have 15 significant digits, a point and an E, whatever the locale. */
export class Printer {
  readonly #kernel = decimals();
  #bytes = Buffer.allocUnsafe(2 * CHUNK_BYTES);
  #at = 0;

  /** Whether it is time to `take`. Until then there is room for one more call of any method. */
  get full(): boolean {
    return this.#at >= CHUNK_BYTES;
  }

  take(): Buffer {
    const taken = Buffer.from(this.#bytes.subarray(0, this.#at));
    this.#at = 0;
    return taken;
  }

  text(text: string): void {
    const needed = this.#at + 3 * text.length + CHUNK_BYTES;
    if (needed > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes.subarray(0, this.#at)], 2 * needed);
    this.#at += this.#bytes.write(text, this.#at);
  }

  /** For short ASCII text in a loop over samples. */
  ascii(text: string): void {
    for (let i = 0; i < text.length; i++) this.#bytes[this.#at++] = text.charCodeAt(i);
  }

  /** A column of ` -1.23000000000000E-02`, as solvers write it. */
  column(value: number): void {
    const { bytes, printColumn } = this.#kernel;
    const end = printColumn(value, PRINTED_AT);
    for (let at = PRINTED_AT; at < end; at++) this.#bytes[this.#at++] = bytes[at];
  }

  /** Lines of a table: `lead`, then as cells of `,-0.0123` an angle, four values and each extra, then `tail`. */
  rows(
    lead: string,
    anglesDeg: Float64Array,
    values: Float64Array,
    extras: readonly Float64Array[],
    tail: string,
  ): void {
    const { bytes, doubles, printRows } = this.#kernel;
    const count = anglesDeg.length;
    const [anglesAt, valuesAt, extrasAt] = [0, 1, 5].map((part) => NUMBERS_AT + 8 * MOST_ROWS * part);
    doubles.set(anglesDeg, anglesAt / 8);
    doubles.set(values, valuesAt / 8);
    for (const [i, extra] of extras.entries()) doubles.set(extra, extrasAt / 8 + i * count);
    const leadBytes = bytes.write(lead, COLUMNS_AT);
    const tailBytes = bytes.write(tail, COLUMNS_AT + leadBytes);
    const end = printRows(
      COLUMNS_AT,
      leadBytes,
      tailBytes,
      anglesAt,
      valuesAt,
      extrasAt,
      extras.length,
      count,
      PRINTED_AT,
    );
    this.#at += bytes.copy(this.#bytes, this.#at, PRINTED_AT, end);
  }
}
