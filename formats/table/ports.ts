import { type Lines, lineText } from '../bytes/lines.ts';
import { FILE_LIMITS } from '../limits.ts';
import { quoted } from '../refusal.ts';
import { splitCells } from './cells.ts';

/** As the kernel gives a cell of text: this times its address, plus its length. */
const CELL_SPAN = 4096;

/** A port's name as a cell that no spreadsheet takes for a formula, and that reads back as the same name. */
export function portCell(name: string): string {
  const text = name
    .replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')
    .trim()
    .slice(0, FILE_LIMITS.portName)
    .replace(/^(?='*[-+=@])/, "'");
  return /[",;|#]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Port 2 comes before port 10, whatever the locale. */
export function comparePorts(a = '', b = ''): number {
  const [first, second] = [a, b].map((name) => name.replace(/\d+/g, (digits) => digits.padStart(12, '0')));
  return first < second ? -1 : Number(first > second);
}

/** The names in a table's `port` column, numbered in the order in which they first appear. */
export class PortNames {
  readonly names: string[] = [];
  readonly #lines: Lines;
  /** Cells as they are spelt, so that a row needs no decoding. */
  readonly #spellings: { bytes: Uint8Array; port: number }[] = [];

  constructor(lines: Lines) {
    this.#lines = lines;
  }

  numberOf(cell: string): number {
    const name = cell.replace(/^'(?='*[-+=@])/, '').normalize('NFC');
    if (name === '') throw this.#lines.refusal('the port is empty');
    if (name.length > FILE_LIMITS.portName) {
      throw this.#lines.refusal(
        `the port ${quoted(name)} is longer than the limit of ${FILE_LIMITS.portName} characters`,
      );
    }
    if (this.names.includes(name)) return this.names.indexOf(name);
    if (this.names.length === FILE_LIMITS.ports) {
      throw this.#lines.refusal(`the table has more ports than the limit of ${FILE_LIMITS.ports}`);
    }
    return this.names.push(name) - 1;
  }

  /** For a cell that the kernel has found in its memory, and that now lies `shift` bytes further on. */
  numberAt(memory: Buffer, place: number, shift: number): number {
    const length = place % CELL_SPAN;
    const start = (place - length) / CELL_SPAN + shift;
    for (const { bytes, port } of this.#spellings) {
      let same = bytes.length === length;
      for (let i = length - 1; same && i >= 0; i--) same = bytes[i] === memory[start + i];
      if (same) return port;
    }
    const port = this.numberOf(splitCells(lineText(memory, start, start + length), '\t')[0]);
    if (this.#spellings.length < FILE_LIMITS.ports) {
      this.#spellings.push({ bytes: Uint8Array.from(memory.subarray(start, start + length)), port });
    }
    return port;
  }
}
