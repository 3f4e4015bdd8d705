import type { Lines } from '../bytes/lines.ts';
import { COMMA, NumberScanner, POINT } from '../bytes/scanner.ts';
import { fromCircular, fromLudwig3, setPolar } from '../canonical/polarisation.ts';
import { quoted } from '../refusal.ts';
import { cellNumber, splitCells } from './cells.ts';
import type { Column, Layout } from './columns.ts';
import type { ColumnNames } from './header.ts';

const [TAB, SPACE, QUOTE] = [9, 32, 34];

/** Reads the rows under one line of column names. */
export class RowReader {
  readonly layout: Layout;
  readonly header: ColumnNames;
  /** The numbers of the last row, by column. */
  readonly cells: Float64Array;
  /** After `convert`: Re Eθ, Im Eθ, Re Eφ, Im Eφ and error95. */
  readonly sample = new Float64Array(5);
  readonly #lines: Lines;
  readonly #headerLine: number;
  readonly #scanner = new NumberScanner();
  readonly #wanted: Uint8Array;
  readonly #lastWanted: number;
  readonly #delimiter: number;
  /** By decimal mark: the first line that has it, and the first on which it could part thousands. */
  readonly #firstUse = new Float64Array(POINT + 1);
  readonly #firstDoubt = new Float64Array(POINT + 1);
  readonly #largestPhase = new Float64Array(2);

  constructor(lines: Lines, header: ColumnNames, layout: Layout, headerLine: number) {
    this.#lines = lines;
    this.#headerLine = headerLine;
    this.header = header;
    this.layout = layout;
    this.cells = new Float64Array(header.names.length);
    this.#wanted = new Uint8Array(header.names.length);
    const { theta, phi, frequency, radius, block, error95, components } = layout;
    const parts = components.flatMap(({ first, second }) => [first, second]);
    for (const column of [theta, phi, frequency, radius, block, error95, ...parts]) {
      if (column) this.#wanted[column.index] = 1;
    }
    this.#lastWanted = this.#wanted.lastIndexOf(1);
    this.#delimiter = header.delimiter.charCodeAt(0);
  }

  /** Reads an ordinary row from its bytes. Returns false for any other line, which is then for `readLoose`. */
  readQuick(bytes: Buffer, start: number, end: number): boolean {
    const scanner = this.#scanner;
    const wanted = this.#wanted;
    const delimiter = this.#delimiter;
    const padding = delimiter === TAB ? SPACE : TAB;
    let at = start;
    let column = 0;
    for (; ; column++) {
      while (at < end && (bytes[at] === SPACE || bytes[at] === padding)) at++;
      const inQuotes = at < end && bytes[at] === QUOTE;
      if (column < wanted.length && wanted[column] === 1) {
        scanner.decimalComma = inQuotes || delimiter !== COMMA;
        at = scanner.scan(bytes, inQuotes ? at + 1 : at, end);
        if (at < 0 || !Number.isFinite(scanner.value)) return false;
        if (inQuotes && (at >= end || bytes[at++] !== QUOTE)) return false;
        this.cells[column] = scanner.value;
        this.#noteMark(scanner.mark, scanner.couldBeThousands);
      } else if (column < wanted.length) {
        // Quotes may hide delimiters, and a comment may look like a row.
        if (inQuotes || (column === 0 && bytes[at] > SPACE && bytes[at] < 48 && bytes[at] !== delimiter)) return false;
        while (at < end && bytes[at] !== delimiter && (delimiter !== SPACE || bytes[at] !== TAB)) at++;
      }
      const cellEnd = at;
      while (at < end && (bytes[at] === SPACE || bytes[at] === padding)) at++;
      if (at >= end) return column >= this.#lastWanted;
      if (delimiter === SPACE ? at === cellEnd : bytes[at++] !== delimiter) return false;
    }
  }

  #noteMark(mark: number, couldBeThousands: boolean): void {
    if (this.#firstUse[mark] === 0) this.#firstUse[mark] = this.#lines.number;
    if (couldBeThousands && this.#firstDoubt[mark] === 0) this.#firstDoubt[mark] = this.#lines.number;
  }

  /** Reads a row with anything unusual in it, or refuses it with the cause. */
  readLoose(line: string): void {
    const { names, delimiter } = this.header;
    const cells = splitCells(line.replace(/\s#\s[^"]*$/, ''), delimiter);
    const count = cells.findLastIndex(Boolean) + 1;
    if (count > names.length) {
      const hint = delimiter === ',' ? '; with decimal commas, part the columns by semicolons or tabs' : '';
      throw this.#lines.refusal(`the row has ${count} cells under ${names.length} column names${hint}`);
    }
    for (const [index, name] of names.entries()) {
      if (!this.#wanted[index]) continue;
      const cell = cells[index];
      if (cell === undefined) throw this.#lines.refusal(`the row ends before its ${name}: ${quoted(line)}`);
      const isLevel = this.layout.components.some(({ form, first }) => form === 'db' && first.index === index);
      const number = cellNumber(cell);
      if (number) this.#noteMark(number.mark, number.couldBeThousands);
      else if (!isLevel || !/^[-−](?:inf|infinity|∞)$/i.test(cell)) {
        throw this.#lines.refusal(cell ? `${name} is ${quoted(cell)}, not a finite number` : `${name} is empty`);
      }
      this.cells[index] = number?.value ?? -Infinity;
    }
  }

  /** A cell of the last row in degrees, hertz, metres or volts. */
  value(column: Column): number {
    return this.cells[column.index] * column.scale;
  }

  /** Fills `sample` from the last row. */
  convert(): void {
    const { layout, sample, cells } = this;
    for (let i = 0; i < 2; i++) {
      const { form, first, second } = layout.components[i];
      if (form === 'cartesian') {
        sample[2 * i] = this.value(first);
        sample[2 * i + 1] = this.value(second);
        continue;
      }
      const level = cells[first.index];
      if (form === 'magnitude' && level < 0) {
        const name = this.header.names[first.index];
        throw this.#lines.refusal(`the magnitude ${name} is ${level}; if it is in dB, end the column's name with _db`);
      }
      this.#largestPhase[i] = Math.max(this.#largestPhase[i], Math.abs(cells[second.index]));
      setPolar(sample, 2 * i, first.scale * (form === 'db' ? 10 ** (level / 20) : level), this.value(second));
    }
    if (layout.basis === 'circular') fromCircular(sample, 0);
    if (layout.basis !== 'spherical') fromLudwig3(sample, 0, this.value(layout.phi));
    if (layout.error95) sample[4] = this.value(layout.error95);
    if (sample[4] < 0) throw this.#lines.refusal(`error95 is ${sample[4]}, and a bound cannot be negative`);
  }

  /** Refuses what only all the rows together show to be ambiguous. */
  finish(): void {
    for (const [mark, other, sign] of [
      [COMMA, POINT, 'comma'],
      [POINT, COMMA, 'point'],
    ] as const) {
      if (!this.#firstDoubt[mark] || !this.#firstUse[other]) continue;
      throw this.#lines.refusal(
        `a ${sign} here may mark decimals or thousands, because line ${this.#firstUse[other]} has the other decimal mark; use one mark, and none for thousands`,
        this.#firstDoubt[mark],
      );
    }
    const unitless = this.layout.components.find(({ form, second }) => form !== 'cartesian' && second.unit === '');
    const largest = Math.max(...this.#largestPhase);
    if (unitless && largest > 0 && largest < 6.3) throw this.unitRefusal(unitless.second);
  }

  unitRefusal(column: Column): Error {
    const name = this.header.names[column.index];
    const cause = `${quoted(name)} stays within 2π, so it may be in radians or degrees; end its name with _rad or _deg`;
    return this.#lines.refusal(cause, this.#headerLine);
  }
}
