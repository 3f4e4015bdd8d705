const CHUNK_BYTES = 2 ** 18;
const [MINUS, POINT, ZERO, SPACE] = [45, 46, 48, 32];
const POWERS = Float64Array.from({ length: 309 }, (_, power) => Number(`1e${power}`));

/** Text built up as bytes. Numbers have 15 significant digits, a point and an E, whatever the locale. */
export class Printer {
  #bytes = Buffer.allocUnsafe(2 * CHUNK_BYTES);
  #at = 0;

  /** Whether it is time to `take`. Until then there is room for any row of numbers. */
  get full(): boolean {
    return this.#at >= CHUNK_BYTES;
  }

  take(): Buffer {
    const taken = this.#bytes.subarray(0, this.#at);
    this.#bytes = Buffer.allocUnsafe(2 * CHUNK_BYTES);
    this.#at = 0;
    return taken;
  }

  text(text: string): void {
    const needed = this.#at + 3 * text.length + 1024;
    if (needed > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes.subarray(0, this.#at)], 2 * needed);
    this.#at += this.#bytes.write(text, this.#at);
  }

  /** For short ASCII text in a loop over samples. */
  ascii(text: string): void {
    for (let i = 0; i < text.length; i++) this.#bytes[this.#at++] = text.charCodeAt(i);
  }

  /** Puts the 15 digits of `size` at `at`, and returns the power of ten of the first. */
  #digits(size: number, at: number): number {
    // Anything smaller is zero to every physical purpose, and would overflow the scale.
    const zero = size < 1e-290;
    let exponent = zero ? 0 : Math.floor(Math.log10(size));
    let whole = zero ? 0 : shifted(size, 14 - exponent);
    if (!zero && (whole >= 1e15 || whole < 1e14)) {
      exponent += whole < 1e14 ? -1 : 1;
      whole = Math.min(shifted(size, 14 - exponent), 1e15 - 1);
    }
    const bytes = this.#bytes;
    let high = Math.floor(whole / 1e8) | 0;
    let low = (whole - high * 1e8) | 0;
    for (let i = 14; i >= 7; i--) {
      const rest = (low / 10) | 0;
      bytes[at + i] = ZERO + low - 10 * rest;
      low = rest;
    }
    for (let i = 6; i >= 0; i--) {
      const rest = (high / 10) | 0;
      bytes[at + i] = ZERO + high - 10 * rest;
      high = rest;
    }
    return exponent;
  }

  #exponent(letter: number, exponent: number): void {
    const bytes = this.#bytes;
    const size = Math.abs(exponent);
    bytes[this.#at++] = letter;
    bytes[this.#at++] = exponent < 0 ? MINUS : 43;
    if (size >= 100) bytes[this.#at++] = ZERO + ((size / 100) | 0);
    bytes[this.#at++] = ZERO + (((size / 10) | 0) % 10);
    bytes[this.#at++] = ZERO + (size % 10);
  }

  /** A column of ` -1.23000000000000E-02`, as solvers write it. */
  column(value: number): void {
    const bytes = this.#bytes;
    const at = this.#at;
    bytes[at] = SPACE;
    bytes[at + 1] = value < 0 ? MINUS : SPACE;
    const exponent = this.#digits(Math.abs(value), at + 3);
    bytes[at + 2] = bytes[at + 3];
    bytes[at + 3] = POINT;
    this.#at = at + 18;
    this.#exponent(69, exponent);
  }

  /** A cell of `,-0.0123`: without trailing zeros, and with an exponent only when it is far from 1. */
  cell(value: number): void {
    const bytes = this.#bytes;
    let at = this.#at;
    bytes[at++] = 44;
    if (value < 0) bytes[at++] = MINUS;
    const size = Math.abs(value);
    const zeros = size >= 1 || size < 1e-4 ? 0 : size >= 0.1 ? 1 : size >= 0.01 ? 2 : size >= 1e-3 ? 3 : 4;
    const first = at + zeros + 1;
    let exponent = this.#digits(size, first);
    if (zeros > 0) {
      for (let i = at; i < first; i++) bytes[i] = ZERO;
      // Rounding may have carried into the place before the first digit.
      if (exponent > -zeros) {
        bytes[zeros === 1 ? at : first - 1] = bytes[first];
        bytes[first] = ZERO;
      }
      bytes[at + 1] = POINT;
      exponent = 0;
    } else {
      const places = exponent > 0 && exponent < 14 ? exponent : 0;
      for (let i = 0; i <= places; i++) bytes[at + i] = bytes[at + i + 1];
      bytes[at + places + 1] = POINT;
      exponent -= places;
    }
    let end = first + 15;
    while (bytes[end - 1] === ZERO) end--;
    this.#at = bytes[end - 1] === POINT ? end - 1 : end;
    if (exponent !== 0) this.#exponent(101, exponent);
  }
}

function shifted(size: number, places: number): number {
  return Math.round(places >= 0 ? size * POWERS[places] : size / POWERS[-places]);
}
