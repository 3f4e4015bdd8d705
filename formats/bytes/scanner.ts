/** Powers of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

export const POINT = 46;
export const COMMA = 44;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;

/** Reads numbers with a decimal point or comma straight from bytes, which is several times quicker than making a string of each. */
export class NumberScanner {
  value = 0;
  /** The decimal mark of the last number, or 0. */
  mark = 0;
  #power = 0;

  /**
   * Reads a number at `start` into `value` and returns where it ends; −1 if none starts there. Up to 15 digits the
   * value is correctly rounded, beyond that within a few units in the last place.
   */
  scan(bytes: Uint8Array, start: number, end: number): number {
    const lead = bytes[start];
    // Signs come at random, so arithmetic is quicker here than a branch.
    const negative = +(lead === MINUS);
    const first = start + negative + +(lead === PLUS);
    let at = first;
    let mark = 0;
    let markAt = 0;
    // The digits gather in a small integer, which is emptied into `mantissa` whenever it is nearly full.
    let digits = 0;
    let digitsScale = 1;
    let mantissa = 0;
    let dropped = 0;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >>> 0 <= 9) {
        if (digitsScale === 1e9) {
          if (mantissa >= 1e18) dropped += 9;
          else mantissa = mantissa * 1e9 + digits;
          digits = 0;
          digitsScale = 1;
        }
        digits = (digits * 10 + digit) | 0;
        digitsScale = (digitsScale * 10) | 0;
      } else if (mark === 0 && (digit === POINT - ZERO || digit === COMMA - ZERO)) {
        mark = digit + ZERO;
        markAt = at;
      } else break;
    }
    if (at - first === (mark === 0 ? 0 : 1)) return -1;
    if (mantissa < 1e18) mantissa = mantissa * digitsScale + digits;
    else dropped += Math.round(Math.log10(digitsScale));
    const decimals = mark === 0 ? 0 : at - markAt - 1;
    this.mark = mark;
    this.#power = 0;
    if (at < end && (bytes[at] > 57 || bytes[at] === MINUS || bytes[at] === PLUS)) at = this.#exponent(bytes, at, end);
    this.value = (1 - 2 * negative) * scaled(mantissa, this.#power + dropped - decimals);
    return at;
  }

  /** Reads an exponent into `#power`, if one starts at `at`, and returns where the number ends. */
  #exponent(bytes: Uint8Array, at: number, end: number): number {
    const letter = bytes[at] | 32;
    const lettered = letter === 101 || letter === 100; // E or D
    // Fortran drops the E when an exponent needs three digits: 0.5-104.
    if (!lettered && (bytes[at] > 57 || this.mark === 0)) return at;
    let next = lettered ? at + 1 : at;
    const sign = bytes[next] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[next] === PLUS) next++;
    const from = next;
    let power = 0;
    for (; next < end && (bytes[next] - ZERO) >>> 0 <= 9; next++) {
      if (power < 1e7) power = power * 10 + bytes[next] - ZERO;
    }
    if (lettered) {
      if (next === from) return at;
    } else if (next - from !== 3 || (next < end && (bytes[next] === POINT || bytes[next] === COMMA))) {
      return at;
    }
    this.#power = (sign * power) | 0;
    return next;
  }
}

function scaled(mantissa: number, exponent: number): number {
  if (exponent <= 0 && exponent >= -22) return mantissa / EXACT_POWERS[-exponent];
  if (exponent > 0 && exponent <= 22) return mantissa * EXACT_POWERS[exponent];
  if (mantissa === 0) return 0;
  if (mantissa > 2 ** 53 && exponent < 0 && exponent >= -44) return mantissa / 1e22 / EXACT_POWERS[-exponent - 22];
  return Number(`${mantissa < 1e21 ? mantissa : BigInt(mantissa)}e${exponent}`);
}

const scanner = new NumberScanner();

/** A whole token as a finite number, with a decimal point or comma and any Fortran exponent; else undefined. */
export function parseNumber(token: string): number | undefined {
  const bytes = Buffer.from(token);
  const whole = bytes.length > 0 && scanner.scan(bytes, 0, bytes.length) === bytes.length;
  return whole && Number.isFinite(scanner.value) ? scanner.value : undefined;
}
