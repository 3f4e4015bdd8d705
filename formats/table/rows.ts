import { DEG } from '../../core/constants.ts';
import { decimals } from '../bytes/decimals.ts';
import type { Lines } from '../bytes/lines.ts';
import { loadText, parsePlain, type RowForm } from '../bytes/plain-rows.ts';
import { COMMA } from '../bytes/scanner.ts';
import { fromCartesian, fromCircular, setPolar } from '../canonical/polarisation.ts';
import type { Extra, Samples } from '../canonical/samples.ts';
import type { Warn } from '../format.ts';
import { quoted } from '../refusal.ts';
import { cellNumber, splitCells } from './cells.ts';
import { type Column, type Layout, roleOf } from './columns.ts';
import type { ColumnNames } from './header.ts';
import type { PortNames } from './ports.ts';

/** What the kernel is told of a column that holds a name. */
const TEXT = 2;
/** The gain that stands for none at all. */
export const NULL_GAIN_DBI = -300;

/** Bits for the decimal marks of a row, as the kernel gives them. `DOUBT` times one says that it could part thousands. */
const HAS_POINT = 1;
const HAS_COMMA = 2;
const DOUBT = 4;

/** A cell may repeat the unit of its column. */
function withoutUnit(cell: string, unit?: string): string {
  return unit && cell.toLowerCase().endsWith(unit) ? cell.slice(0, -unit.length) : cell;
}

/** Adds the row that a reader has just read to the samples of its frequency, block and port, and gives those. */
export type OnRow = (rows: RowReader) => Samples;

/** Reads the rows under one line of column names. */
export class RowReader {
  readonly layout: Layout;
  readonly header: ColumnNames;
  readonly extras: readonly Extra[];
  /** After `convert`: Re Eθ, Im Eθ, Re Eφ, Im Eφ and each extra. A pair on Ludwig-3 is still to be turned. */
  readonly sample = new Float64Array(8);
  /** After `convert`: θ, or the elevation, and φ in degrees. */
  readonly direction = new Float64Array(2);
  readonly #ports: PortNames;
  readonly #lines: Lines;
  readonly #headerLine: number;
  /** The numbers of the last row stand by column from `#cells[#first]`: as the kernel gave them, or in `#loose`. */
  #cells: Float64Array;
  #first = 0;
  #form: RowForm | undefined;
  /** How much further on the text lies in the kernel's memory than it did when those numbers were parsed. */
  #textShift = 0;
  readonly #loose: Float64Array;
  readonly #wanted: Uint8Array;
  readonly #roles: readonly ReturnType<typeof roleOf>[];
  /** For each bit of the decimal marks, the first line that has it. */
  readonly #firstLines = new Map<number, number>();
  #marks = 0;
  /** Whether `convert` would only scale the angles and the parts of Eθ and Eφ. */
  readonly #isDirect: boolean;
  readonly #largestPhase = new Float64Array(3);

  constructor(lines: Lines, header: ColumnNames, layout: Layout, headerLine: number, ports: PortNames) {
    this.#ports = ports;
    this.#lines = lines;
    this.#headerLine = headerLine;
    this.header = header;
    this.layout = layout;
    this.#roles = header.names.map(roleOf);
    this.#loose = new Float64Array(header.names.length);
    this.#cells = this.#loose;
    this.#wanted = new Uint8Array(header.names.length);
    const { place, frequency, radius, block, port, extras, components } = layout;
    this.extras = [...extras.map(({ name }) => name), ...(radius || place.length === 3 ? ['radiusM' as const] : [])];
    this.#isDirect =
      place.length === 2 &&
      this.extras.length === 0 &&
      layout.basis === 'spherical' &&
      components.every(({ form }) => form === 'cartesian');
    if (port) this.#wanted[port.index] = TEXT;
    const parts = components.flatMap(({ first, second }) => [first, second]);
    for (const column of [...place, frequency, radius, block, ...extras.map(({ column }) => column), ...parts]) {
      if (column) this.#wanted[column.index] = 1;
    }
  }

  /** Reads ordinary rows from `start`, up to any line that is for `readLoose`. Returns where that starts. */
  readPlain(text: Buffer, start: number, terminator: number, onRow: OnRow): number {
    this.#form ??= { delimiter: this.header.delimiter.charCodeAt(0), terminator, wanted: this.#wanted };
    const form = this.#form;
    const parse = (from: number, to: number): number =>
      parsePlain(form, from, to, (cells) => this.#passOn(cells, onRow));
    loadText(text);
    const { rows, offset = 0 } = this.#lines.ahead?.rowsIn(text, form) ?? {};
    if (!rows || start > offset + rows.start) return parse(start, text.length);
    const reached = parse(start, offset + rows.start);
    if (reached < offset + rows.start) return parse(reached, text.length);
    for (const cells of rows.batches) this.#passOn(cells, onRow, offset);
    return offset + rows.end;
  }

  #passOn(doubles: Float64Array, onRow: OnRow, textShift = 0): void {
    this.#textShift = textShift;
    const columns = this.#wanted.length;
    this.#cells = doubles;
    const { frequency, block, port } = this.layout;
    const [f, b, p] = [frequency, block, port].map((column) => column?.index ?? -1);
    const stride = columns + 1;
    for (let at = 0, end = doubles.length; at < end; ) {
      this.#lines.number++;
      this.#first = at;
      const marks = doubles[at + columns] | 0;
      if ((marks & ~this.#marks) !== 0) this.#noteMarks(marks);
      const samples = onRow(this);
      const from = at + stride;
      for (at = from; this.#isDirect && at < end && (doubles[at + columns] & ~this.#marks) === 0; at += stride) {
        const above = at - stride;
        if (f >= 0 && doubles[at + f] !== doubles[above + f]) break;
        if (b >= 0 && doubles[at + b] !== doubles[above + b]) break;
        if (p >= 0 && doubles[at + p] !== doubles[above + p]) break;
      }
      if (at > from) this.#addRun(samples, from, at, stride);
    }
  }

  /** Adds rows that belong where the one before them does. Most files are long runs of such, and this is far quicker. */
  #addRun(samples: Samples, from: number, to: number, stride: number): void {
    const { place, components } = this.layout;
    const [cells, lines, sample] = [this.#cells, this.#lines, this.sample];
    const [theta, phi] = place;
    const [{ first: a, second: b }, { first: c, second: d }] = components;
    for (let at = from; at < to; at += stride) {
      sample[0] = cells[at + a.index] * a.scale;
      sample[1] = cells[at + b.index] * b.scale;
      sample[2] = cells[at + c.index] * c.scale;
      sample[3] = cells[at + d.index] * d.scale;
      samples.add(cells[at + theta.index] * theta.scale, cells[at + phi.index] * phi.scale, sample, 0, ++lines.number);
    }
  }

  #noteMarks(marks: number): void {
    for (const bit of [1, 2, 4, 8]) if (marks & ~this.#marks & bit) this.#firstLines.set(bit, this.#lines.number);
    this.#marks |= marks;
  }

  /** Reads a line with anything unusual in it, or refuses it with the cause. */
  readLoose(line: string, onRow: (rows: RowReader) => void): void {
    const { names, delimiter, width = names.length, unfold } = this.header;
    const cells = splitCells(line.replace(/\s#\s[^"]{0,500}$/, ''), delimiter);
    const count = cells.findLastIndex(Boolean) + 1;
    if (count > width) {
      const hint = delimiter === ',' ? '; with decimal commas, part the columns by semicolons or tabs' : '';
      throw this.#lines.refusal(`the row has ${count} cells under ${width} column names${hint}`);
    }
    for (const row of unfold?.(cells) ?? [cells]) {
      this.#readCells(row, line);
      onRow(this);
    }
  }

  #readCells(cells: readonly string[], line: string): void {
    const { names } = this.header;
    for (const [index, name] of names.entries()) {
      if (!this.#wanted[index]) continue;
      const cell = cells[index];
      if (cell === undefined) throw this.#lines.refusal(`the row ends before its ${name}: ${quoted(line)}`);
      if (this.#wanted[index] === TEXT) {
        this.#loose[index] = this.#ports.numberOf(cell);
        continue;
      }
      const isLevel =
        this.#roles[index]?.role === 'gainDbi' ||
        this.layout.components.some(({ form, first }) => form === 'db' && first.index === index);
      const number = cellNumber(cell) ?? cellNumber(withoutUnit(cell, this.#roles[index]?.unit));
      if (number?.mark) {
        this.#noteMarks((number.mark === COMMA ? HAS_COMMA : HAS_POINT) * (number.couldBeThousands ? 1 + DOUBT : 1));
      }
      if (!number && !(isLevel && /^[-−](?:inf|infinity|∞)$/i.test(cell))) {
        throw this.#lines.refusal(cell ? `${name} is ${quoted(cell)}, not a finite number` : `${name} is empty`);
      }
      this.#loose[index] = number?.value ?? -Infinity;
    }
    this.#cells = this.#loose;
    this.#first = 0;
  }

  /** A cell of the last row as it is written; 0 for a column that the table lacks. */
  cell(column: Column | undefined): number {
    return column === undefined ? 0 : this.#cells[this.#first + column.index];
  }

  /** The number of the last row's port; −1 in a table without ports. */
  port(): number {
    const { port } = this.layout;
    if (!port) return -1;
    if (this.#cells === this.#loose) return this.cell(port);
    return this.#ports.numberAt(decimals().bytes, this.cell(port), this.#textShift);
  }

  /** Fills `direction` from the last row, and gives the radius, or 0 where the table has none. */
  #locate(): number {
    const { place, radius } = this.layout;
    if (place.length === 2) {
      this.direction[0] = this.value(place[0]);
      this.direction[1] = this.value(place[1]);
      return !radius || radius.scale === 1 ? this.cell(radius) : Number(this.value(radius).toPrecision(15));
    }
    const [x, y, z] = place.map((column) => this.value(column));
    if (Math.hypot(x, y) <= 1e-9 * Math.abs(z)) {
      throw this.#lines.refusal(
        'on the z axis a position does not say which way Eθ and Eφ point; give theta_deg, phi_deg and radius_m instead',
      );
    }
    this.direction[0] = Math.atan2(Math.hypot(x, y), z) / DEG;
    this.direction[1] = Math.atan2(y, x) / DEG;
    return Math.hypot(x, y, z);
  }

  /** A cell of the last row in degrees, hertz, metres or volts. */
  value(column: Column): number {
    return this.#cells[this.#first + column.index] * column.scale;
  }

  /** Fills `sample` and `direction` from the last row. */
  convert(): void {
    const { layout, sample } = this;
    const radiusM = this.#locate();
    for (let i = 0; i < layout.components.length; i++) {
      const { form, first, second } = layout.components[i];
      if (form === 'cartesian') {
        sample[2 * i] = this.value(first);
        sample[2 * i + 1] = this.value(second);
        continue;
      }
      const level = this.cell(first);
      if (form === 'magnitude' && level < 0) {
        const name = this.header.names[first.index];
        throw this.#lines.refusal(`the magnitude ${name} is ${level}; if it is in dB, end the column's name with _db`);
      }
      this.#largestPhase[i] = Math.max(this.#largestPhase[i], Math.abs(this.cell(second)));
      setPolar(sample, 2 * i, first.scale * (form === 'db' ? 10 ** (level / 20) : level), this.value(second));
    }
    if (layout.basis === 'circular') fromCircular(sample, 0);
    // The unit vector of elevation is that of θ, reversed.
    else if (layout.basis === 'elevation') for (const part of [0, 1]) sample[part] = 0 - sample[part];
    else if (layout.basis === 'cartesian') {
      fromCartesian(sample, layout.elevation ? 90 - this.direction[0] : this.direction[0], this.direction[1]);
    }
    sample[4 + layout.extras.length] = radiusM;
    for (let i = 0; i < layout.extras.length; i++) {
      const { name, column } = layout.extras[i];
      const value = this.value(column);
      if (value < 0 && name !== 'gainDbi')
        throw this.#lines.refusal(`${name} is ${value}, and a bound cannot be negative`);
      sample[4 + i] = Math.max(value, NULL_GAIN_DBI);
    }
  }

  /** Refuses what only all the rows together show to be ambiguous. */
  finish(warn: Warn): void {
    for (const [mark, other, sign] of [
      [HAS_COMMA, HAS_POINT, 'comma'],
      [HAS_POINT, HAS_COMMA, 'point'],
    ] as const) {
      if (!this.#firstLines.get(DOUBT * mark) || !this.#firstLines.get(other)) continue;
      throw this.#lines.refusal(
        `a ${sign} here may mark decimals or thousands, because line ${this.#firstLines.get(other)} has the other decimal mark; use one mark, and none for thousands`,
        this.#firstLines.get(DOUBT * mark),
      );
    }
    const unitless = this.layout.components.find(({ form, second }) => form !== 'cartesian' && second.unit === '');
    const largest = Math.max(...this.#largestPhase);
    if (unitless && largest > 0 && largest < 6.3) throw this.unitRefusal(unitless.second);
    const inDegrees = this.layout.components.some(({ form, second }) => form !== 'cartesian' && second.scale === 1);
    if (inDegrees && largest > 3.05 && largest < Math.PI + 0.005)
      warn(
        'phase-unit',
        `its phases end at ${largest}, as radians would; they were read as the degrees that their names say`,
      );
  }

  unitRefusal(column: Column): Error {
    const name = this.header.names[column.index];
    return this.refusal(
      `${quoted(name)} stays within 2π, so it may be in radians or degrees; end its name with _rad or _deg`,
    );
  }

  /** For a fault of the column names. */
  refusal(cause: string): Error {
    return this.#lines.refusal(cause, this.#headerLine);
  }
}
