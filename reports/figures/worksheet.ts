import { PassThrough } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import ExcelJS, { type Row, type Style } from 'exceljs';
import type { Decision } from '../../results/figures.ts';
import { VERSION } from '../../results/provenance.ts';
import { clipped, oneLine, printable } from '../text.ts';
import { DECISION_WORDS } from './words.ts';

/** Text stays text whatever it starts with, and a number stays a number. */
export type Value = string | number | { readonly decision: Decision } | undefined;

export interface SheetColumn<Of> {
  readonly heading: string;
  /** In characters. Default 15. */
  readonly width?: number;
  /** The format of its numbers. Default: two decimals. */
  readonly format?: string;
  /** Set in grey, as the ends of an interval are. */
  readonly minor?: boolean;
  cell(row: Of): Value;
}

type Look = Partial<Style>;

const FONT = { name: 'Calibri', size: 11 };
const [BOLD, GREY] = [
  { ...FONT, bold: true },
  { ...FONT, color: { argb: 'FF6B7480' } },
];
const TEXT = { horizontal: 'left', indent: 1, vertical: 'top' } as const;
const WRAPPED = { ...TEXT, wrapText: true };
const filled = (argb: string): Look => ({
  fill: { type: 'pattern', pattern: 'solid', fgColor: { argb } },
  alignment: TEXT,
});
const DECIDED: Record<Decision, Look> = {
  pass: filled('FFD5EEE3'),
  fail: filled('FFF8D3C0'),
  undecided: filled('FFFCEBB8'),
};
/** In characters: a sheet that is no wider is printed on one page across. */
const MOST_PRINTED_WIDTH = 260;
const MOST_CELL_LETTERS = 32_000;

/** Cells that share one object of style are written many times faster. */
function put(row: Row, column: number, value: Value, look: Look): void {
  if (value === undefined) return;
  const cell = row.getCell(column + 1);
  if (typeof value === 'object') [cell.value, cell.style] = [DECISION_WORDS[value.decision], DECIDED[value.decision]];
  else if (typeof value === 'number') [cell.value, cell.style] = [value, look];
  else {
    // A spreadsheet reads _x0041_ as "A", unless its first character is itself escaped.
    cell.value = printable(clipped(value, MOST_CELL_LETTERS)).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
    // The text format keeps it text when it is edited, but Excel shows a long text in that format as ####.
    cell.style = { alignment: TEXT, ...look, numFmt: value.length > 255 ? 'General' : '@' };
  }
}

/** An .xlsx file, written a row at a time. */
export class Book {
  readonly #stream = new PassThrough();
  readonly #bytes = buffer(this.#stream);
  readonly #writer = new ExcelJS.stream.xlsx.WorkbookWriter({
    stream: this.#stream,
    useStyles: true,
    useSharedStrings: true,
  });
  readonly #names = new Set<string>();

  /** A sheet's name has at most 31 characters and none of a few, and differs from the others in more than case. */
  #addSheet(wanted: string, widths: readonly number[], frozen: boolean): ExcelJS.Worksheet {
    const plain = clipped(oneLine(wanted).replace(/[\\/?*[\]:']|_(?=x[\da-f]{4}_)/gi, '-'), 26);
    let name = plain;
    for (let copy = 2; this.#names.has(name.toLowerCase()); copy++) name = `${plain} (${copy})`;
    this.#names.add(name.toLowerCase());
    const views = frozen ? [{ state: 'frozen', xSplit: 1, ySplit: 1 } as const] : [];
    const fitToPage = widths.reduce((sum, width) => sum + width) <= MOST_PRINTED_WIDTH;
    const pageSetup = { orientation: 'landscape', fitToPage, fitToWidth: 1, fitToHeight: 0 } as const;
    const sheet = this.#writer.addWorksheet(name, { views, pageSetup });
    sheet.columns = widths.map((width) => ({ width }));
    return sheet;
  }

  /** A sheet of labels and their texts. */
  addFacts(name: string, facts: readonly (readonly [string, Value])[]): void {
    const sheet = this.#addSheet(name, [16, 100], false);
    for (const [label, value] of facts) {
      const row = sheet.addRow([]);
      put(row, 0, label, { font: BOLD, alignment: WRAPPED });
      put(row, 1, value, { alignment: WRAPPED });
      const lines = (typeof value === 'string' ? value.split('\n') : ['']).reduce(
        (sum, line) => sum + Math.ceil((line.length + 1) / 100),
        0,
      );
      row.height = Math.min(400, 15 * lines + 3);
      row.commit();
    }
    sheet.commit();
  }

  /** One row of headings, which stays in view with the first column, and then a row for each of `rows`. */
  addTable<Of>(name: string, rows: readonly Of[], columns: readonly SheetColumn<Of>[]): void {
    const sheet = this.#addSheet(
      name,
      columns.map(({ width = 15 }) => width),
      true,
    );
    const top = sheet.addRow([]);
    for (const [c, { heading, minor, cell }] of columns.entries()) {
      const alignment = rows.some((each) => typeof cell(each) === 'number')
        ? ({ ...WRAPPED, horizontal: 'right', indent: 0 } as const)
        : WRAPPED;
      put(top, c, heading, { ...filled('FFE4E9EE'), font: minor ? GREY : BOLD, alignment });
    }
    const lines = columns.reduce(
      (most, { heading, width = 15 }) => Math.max(most, Math.ceil((1.3 * heading.length) / width)),
      1,
    );
    top.height = 15 * Math.min(12, lines) + 4;
    top.commit();
    const looks = columns.map(({ format = '0.00', minor }): Look => ({ numFmt: format, font: minor ? GREY : FONT }));
    for (const each of rows) {
      const row = sheet.addRow([]);
      for (const [c, { cell }] of columns.entries()) put(row, c, cell(each), looks[c]);
      row.commit();
    }
    sheet.commit();
  }

  async close(): Promise<Uint8Array> {
    this.#writer.creator = this.#writer.lastModifiedBy = `roadfield ${VERSION}`;
    await this.#writer.commit();
    return this.#bytes;
  }
}
