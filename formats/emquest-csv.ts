// ETS-Lindgren's EMQuest. The layout is known only from a program that reads it, not from a file that EMQuest wrote.
import { type Lines, lineText } from './bytes/lines.ts';
import { NumberScanner } from './bytes/scanner.ts';
import { setPolar } from './canonical/polarisation.ts';
import { type Page, Samples } from './canonical/samples.ts';
import type { Block, Format, Warn } from './format.ts';
import { quoted } from './refusal.ts';
import { cellNumber, type Delimiter, splitCells } from './table/cells.ts';

/** In the order of a sample's four numbers. */
const SECTIONS = ['Theta Log Magnitude', 'Theta Phase', 'Phi Log Magnitude', 'Phi Phase'];
const SECTION = /^"?(?:Theta|Phi) (?:Log Magnitude|Phase) *"?(?:[,;\t]|$)/im;
/** An empty cell, the frequency, and the label of the θ values. */
const BLOCK = /^(?:"")?([,;\t])[^\n]{1,40}?\1 *"?Theta Angle/im;

/** One frequency. The first section that has it lays out its samples, and the others fill them in. */
interface Sheet {
  readonly samples: Samples;
  readonly thetas: readonly number[];
  /** Rows so far in each section. */
  readonly rows: (number | undefined)[];
}

/** The rows of one section at one frequency. */
interface OpenBlock {
  readonly sheet: Sheet;
  /** φ and the values of the last row. */
  readonly row: Float64Array;
  /** What an earlier section has laid out, and the place in it of the next value. */
  readonly pages?: readonly Page[];
  page: number;
  at: number;
}

class EmquestReader {
  readonly #lines: Lines;
  readonly #warn: Warn;
  readonly #scanner = new NumberScanner();
  readonly #sample = new Float64Array(4);
  readonly #sheets = new Map<number, Sheet>();
  #delimiter: Delimiter = ',';
  /** Which of SECTIONS is being read; −1 in any other. */
  #section = -1;
  #block?: OpenBlock;

  constructor(lines: Lines, warn: Warn) {
    this.#lines = lines;
    this.#warn = warn;
  }

  /** Reads a row of plain numbers after two empty cells into `row`, which must hold them exactly. */
  #scanPlain(bytes: Buffer, start: number, end: number, row: Float64Array): boolean {
    const mark = this.#delimiter.charCodeAt(0);
    if (bytes[start] !== mark) return false;
    let at = start + 1;
    for (let i = 0; i < row.length; i++) {
      if (at >= end || bytes[at] !== mark) return false;
      let stop = at + 1;
      while (stop < end && bytes[stop] !== mark) stop++;
      if (this.#scanner.scan(bytes, at + 1, stop) !== stop) return false;
      row[i] = this.#scanner.value;
      at = stop;
    }
    while (at < end && bytes[at] === mark) at++;
    return at === end;
  }

  #numbers(cells: readonly string[], mayBeNull = false): number[] {
    return cells.map((cell, i) => {
      const value = mayBeNull && i > 0 && /^[-−](?:inf|infinity|∞)$/i.test(cell) ? -999 : cellNumber(cell)?.value;
      if (value === undefined)
        throw this.#lines.refusal(cell ? `${quoted(cell)} is not a finite number` : 'a cell is empty');
      return value;
    });
  }

  #startBlock([, frequency, label, ...angles]: readonly string[]): void {
    const lines = this.#lines;
    const [megahertz, ...thetas] = this.#numbers([frequency, ...angles]);
    if (!(megahertz > 0 && megahertz < 1e6)) throw lines.refusal(`the frequency must be in MHz, and is ${megahertz}`);
    if (/\brad/i.test(label) || thetas.length === 0)
      throw lines.refusal(`${quoted(label)} must be followed by θ in degrees`);
    if (cellNumber(frequency)?.couldBeThousands && frequency.includes(this.#delimiter === ';' ? '.' : ','))
      throw lines.refusal(`in the frequency ${quoted(frequency)} the mark may part decimals or thousands`);
    const known = this.#sheets.get(megahertz);
    const sheet = known ?? { samples: new Samples(lines), thetas, rows: [] };
    if (sheet.rows[this.#section] !== undefined)
      throw lines.refusal(`${SECTIONS[this.#section]} has ${megahertz} MHz twice`);
    if (String(sheet.thetas) !== String(thetas))
      throw lines.refusal(`θ differs from an earlier section's at ${megahertz} MHz`);
    this.#sheets.set(megahertz, sheet);
    sheet.rows[this.#section] = 0;
    this.#block = { sheet, row: new Float64Array(1 + thetas.length), pages: known?.samples.pages, page: 0, at: 0 };
  }

  #addRow(): void {
    const [block, part, lines] = [this.#block, this.#section, this.#lines];
    if (!block) return;
    const { sheet, row, pages } = block;
    const { samples, thetas } = sheet;
    sheet.rows[part] = (sheet.rows[part] ?? 0) + 1;
    for (let i = 1; i < row.length; i++, block.at++) {
      if (!(Math.abs(row[i]) < 1e6 && (part % 2 === 1 || row[i] < 1000)))
        throw lines.refusal(`${row[i]} is beyond the limit of a level or phase`);
      if (!pages) {
        this.#sample[part] = row[i];
        samples.add(thetas[i - 1], row[0], this.#sample);
        continue;
      }
      if (block.at === pages[block.page]?.count) [block.page, block.at] = [block.page + 1, 0];
      const page = pages[block.page];
      if (!page || samples.phis.degrees[page.keys[3 * block.at + 1]] !== row[0])
        throw lines.refusal(`the row of φ = ${row[0]}° is not in this place in an earlier section`);
      page.numbers[4 * block.at + part] = row[i];
    }
  }

  #otherLine(line: string): void {
    const [lines, block] = [this.#lines, this.#block];
    const delimiter = BLOCK.exec(line.slice(0, 200))?.[1];
    if (delimiter) this.#delimiter = delimiter as Delimiter;
    const all = splitCells(line, this.#delimiter);
    const cells = all.slice(0, all.findLastIndex(Boolean) + 1);
    const name = /^[\s"]*([^,;\t"]*)/.exec(line)?.[1].normalize('NFKC').trim().toLowerCase();
    if (cells.length === 0) return;
    if (cells[0] && !delimiter && !/^[,;\t]/.test(line)) {
      if (block && cellNumber(cells[0]))
        throw lines.refusal(`a row must start with two empty cells, not ${quoted(line)}`);
      this.#section = SECTIONS.findIndex((section) => section.toLowerCase() === name);
      this.#block = undefined;
    } else if (this.#section < 0) {
      if (delimiter)
        this.#warn('passed-over', `the block on line ${lines.number} is in none of the sections that are read`);
    } else if (delimiter) this.#startBlock(cells);
    else if (block && cells[1] === '' && cellNumber(cells[2])) {
      if (cells.length !== 2 + block.row.length)
        throw lines.refusal(`the row has ${cells.length - 3} values under ${block.row.length - 1} values of θ`);
      block.row.set(this.#numbers(cells.slice(2), this.#section % 2 === 0));
      this.#addRow();
    } else if (block?.sheet.rows[this.#section] || cells.filter(cellNumber).length > 1 || /\brad/i.test(line)) {
      throw lines.refusal(`expected two empty cells, φ in degrees and a value for each θ, not ${quoted(line)}`);
    }
  }

  #blockOf(megahertz: number, { samples, rows }: Sheet): Block {
    const most = Math.max(1, ...SECTIONS.map((_, part) => rows[part] ?? 0));
    const short = SECTIONS.findIndex((_, part) => rows[part] !== most);
    if (short >= 0) {
      const held = rows[short] ? `${rows[short]} of its ${most} rows` : 'no rows';
      throw this.#lines.refusal(
        `the section ${SECTIONS[short]} has ${held} at ${megahertz} MHz; the field needs all of ${SECTIONS.join(', ')}`,
      );
    }
    for (const { numbers, count } of samples.pages) {
      for (let at = 0; at < 4 * count; at += 2)
        setPolar(numbers, at, Math.exp((Math.LN10 / 20) * numbers[at]), numbers[at + 1]);
    }
    return {
      kind: 'far-field',
      mayBeOtherKind: true,
      frequencyHz: Number((megahertz * 1e6).toPrecision(15)),
      metadata: { level: '|F|^2 is the response in dB of the EMQuest export, not volts squared' },
      content: samples,
    };
  }

  async read(): Promise<Block[]> {
    await this.#lines.each((bytes, start, end) => {
      if (this.#block && this.#scanPlain(bytes, start, end, this.#block.row)) this.#addRow();
      else this.#otherLine(lineText(bytes, start, end));
      return true;
    });
    const blocks = [...this.#sheets].map(([megahertz, sheet]) => this.#blockOf(megahertz, sheet));
    this.#warn(
      'format-unconfirmed',
      "EMQuest's layout, signs and time factor have not been checked on a real file; compare a known antenna",
    );
    return blocks;
  }
}

/** The CSV export of a pattern: magnitude and phase of both components, with φ down and θ across. */
export const format: Format = {
  name: 'emquest-csv',
  recognises: (head) => SECTION.test(head) || BLOCK.test(head),
  read: (lines, warn) => new EmquestReader(lines, warn).read(),
};
