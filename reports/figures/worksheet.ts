import type { Cell, Workbook, Worksheet } from 'exceljs';
import type { Decision } from '../../results/figures.ts';
import { clipped, oneLine, printable } from '../text.ts';
import { DECISION_WORDS } from './words.ts';

/** Text stays text whatever it starts with, and a number stays a number. */
export type Value = string | number | { readonly decision: Decision } | undefined;

export interface SheetColumn<Row> {
  readonly heading: string;
  /** In characters. Default 13. */
  readonly width?: number;
  /** The format of its numbers. Default: two decimals. */
  readonly format?: string;
  /** Set in grey, as the ends of an interval are. */
  readonly minor?: boolean;
  cell(row: Row): Value;
}

const FILLS: Record<Decision | 'heading', string> = {
  pass: 'FFD5EEE3',
  fail: 'FFF8D3C0',
  undecided: 'FFFCEBB8',
  heading: 'FFE4E9EE',
};
const MOST_CELL_LETTERS = 32_000;
const FONT = { name: 'Calibri', size: 11 };

export function put(cell: Cell, value: Value, format = '0.00'): void {
  if (typeof value === 'number') {
    cell.value = value;
    cell.numFmt = format;
  } else if (typeof value === 'string') {
    // A spreadsheet reads _x0041_ as "A", unless its first character is itself escaped.
    cell.value = printable(clipped(value, MOST_CELL_LETTERS)).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
    cell.numFmt = '@';
  } else if (value) {
    cell.value = DECISION_WORDS[value.decision];
    cell.fill = { type: 'pattern', pattern: 'solid', fgColor: { argb: FILLS[value.decision] } };
  }
}

export function embolden(cell: Cell): void {
  cell.font = { ...FONT, bold: true };
}

/** A sheet's name has at most 31 characters and none of a few, and differs from the others in more than case. */
export function addSheet(workbook: Workbook, wanted: string): Worksheet {
  const plain = clipped(oneLine(wanted).replace(/[\\/?*[\]:']|_(?=x[\da-f]{4}_)/gi, '-'), 26);
  const taken = workbook.worksheets.map(({ name }) => name.toLowerCase());
  let name = plain;
  for (let copy = 2; taken.includes(name.toLowerCase()); copy++) name = `${plain} (${copy})`;
  return workbook.addWorksheet(name, { pageSetup: { orientation: 'landscape' } });
}

/** One row of headings, which stays in view with the first column, and then a row for each of `rows`. */
export function fillTable<Row>(sheet: Worksheet, rows: readonly Row[], columns: readonly SheetColumn<Row>[]): void {
  sheet.views = [{ state: 'frozen', xSplit: 1, ySplit: 1 }];
  for (const [c, { heading, width = 13, format, minor, cell }] of columns.entries()) {
    sheet.getColumn(c + 1).width = width;
    const top = sheet.getCell(1, c + 1);
    const grey = { ...FONT, color: { argb: 'FF6B7480' } };
    put(top, heading);
    top.font = minor ? grey : { ...FONT, bold: true };
    top.alignment = { wrapText: true, vertical: 'top' };
    top.fill = { type: 'pattern', pattern: 'solid', fgColor: { argb: FILLS.heading } };
    for (const [r, row] of rows.entries()) {
      const target = sheet.getCell(r + 2, c + 1);
      put(target, cell(row), format);
      if (minor) target.font = grey;
    }
  }
  const lines = columns.reduce(
    (most, { heading, width = 13 }) => Math.max(most, Math.ceil((1.3 * heading.length) / width)),
    1,
  );
  sheet.getRow(1).height = 15 * Math.min(12, lines) + 4;
}
