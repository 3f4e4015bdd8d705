/** Powers of ten that a double holds exactly. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

export const POINT = 46;
export const COMMA = 44;
const [PLUS, MINUS, ZERO] = [43, 45, 48];

/** Reads numbers straight from bytes, which is several times quicker than making a string of each. */
export class NumberScanner {
  /** Whether a comma may stand for the decimal point. */
  decimalComma = true;
  /** Whether `0.5-104` is a number: Fortran drops the E when an exponent needs three digits. */
  bareExponent = true;
  value = 0;
  /** The decimal mark of the last number, or 0. */
  mark = 0;
  /** Whether that mark could as well part thousands, as in `1,234`. */
  couldBeThousands = false;

  /**
   * Reads a number at `start` into `value` and returns where it ends; −1 if none starts there. Up to 15 digits the
   * value is correctly rounded, beyond that within two units in the last place.
   */
  scan(bytes: Buffer, start: number, end: number): number {
    let at = start;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    const first = at;
    let mantissa = 0;
    let digit = 0;
    for (; at < end; at++) {
      digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      mantissa = mantissa * 10 + digit;
    }
    const whole = at - first;
    let decimals = 0;
    let exponent = 0;
    this.mark = 0;
    if (at < end && (bytes[at] === POINT || (bytes[at] === COMMA && this.decimalComma))) {
      this.mark = bytes[at++];
      for (; at < end; at++, decimals++) {
        digit = bytes[at] - ZERO;
        if (digit < 0 || digit > 9) break;
        if (mantissa < 1e17) {
          mantissa = mantissa * 10 + digit;
          exponent--;
        }
      }
    }
    if (whole + decimals === 0) return -1;
    this.couldBeThousands = decimals === 3 && whole >= 1 && whole <= 3 && bytes[first] !== ZERO;
    if (at < end) {
      const letter = bytes[at] | 32;
      const lettered = letter === 101 || letter === 100; // E or D
      if (lettered || (this.bareExponent && this.mark !== 0 && (bytes[at] === MINUS || bytes[at] === PLUS))) {
        let next = lettered ? at + 1 : at;
        const sign = bytes[next] === MINUS ? -1 : 1;
        if (sign < 0 || bytes[next] === PLUS) next++;
        const from = next;
        let power = 0;
        for (; next < end; next++) {
          digit = bytes[next] - ZERO;
          if (digit < 0 || digit > 9) break;
          if (power < 1e6) power = power * 10 + digit;
        }
        const runsOn = next < end && (bytes[next] === POINT || (bytes[next] === COMMA && this.decimalComma));
        if (lettered ? next > from : next - from === 3 && !runsOn) {
          exponent += sign * power;
          at = next;
          this.couldBeThousands = false;
        }
      }
    }
    const size = scaled(mantissa, exponent);
    this.value = negative ? -size : size;
    return at;
  }
}

function scaled(mantissa: number, exponent: number): number {
  if (exponent <= 0 && exponent >= -22) return mantissa / EXACT_POWERS[-exponent];
  if (exponent > 0 && exponent <= 22) return mantissa * EXACT_POWERS[exponent];
  if (mantissa === 0 || !Number.isFinite(mantissa)) return mantissa;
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
