import { COMMA, POINT, parseNumber } from '../bytes/scanner.ts';

/** A space stands for any run of blanks. */
export const DELIMITERS = [',', ';', '\t', '|', ' '] as const;
export type Delimiter = (typeof DELIMITERS)[number];

/** The cells of a line, without their quotes and padding. */
export function splitCells(line: string, delimiter: Delimiter): string[] {
  const cells: string[] = [];
  const text = delimiter === ' ' ? line.trim() : line;
  let cell = '';
  let inQuotes = false;
  let blank = true;
  for (let at = 0; at < text.length; at++) {
    const letter = text[at];
    const space = letter === ' ' || letter === '\t';
    if (letter === '"' && inQuotes && text[at + 1] === '"') cell += text[at++];
    else if (letter === '"' && (inQuotes || blank || cell === '=')) {
      // ="0.5" is how some programs keep a spreadsheet from reformatting a number.
      if (!inQuotes) cell = '';
      inQuotes = !inQuotes;
    } else if (!inQuotes && (delimiter === ' ' ? space : letter === delimiter)) {
      if (delimiter !== ' ' || !blank) cells.push(cell.trim());
      cell = '';
      blank = true;
      continue;
    } else cell += letter;
    blank &&= space;
  }
  return [...cells, cell.trim()];
}

/** Whether a quoted cell runs on into the next line. */
export function endsInQuotes(line: string): boolean {
  return line.split('"').length % 2 === 0 && /(?:^|[,;\t|])\s*"[^"]*$/.test(line.replaceAll('""', ''));
}

/** A number as a person or a spreadsheet wrote it, and what its marks say of the file's style. */
export interface CellNumber {
  readonly value: number;
  /** The decimal mark, or 0. */
  readonly mark: number;
  /** Whether that mark could as well part thousands. */
  readonly couldBeThousands: boolean;
}

const GROUPED = /^([+-]?[1-9]\d{0,2})((?:([.,'’ ])\d{3})(?:\3\d{3})*)(?:([.,])(\d*))?$/;

export function cellNumber(cell: string): CellNumber | undefined {
  if (cell.length > 400) return undefined;
  const text = cell
    .replace(/\s*[°º]$/, '')
    .normalize('NFKC')
    .replace(/[\u200b\ufeff]/g, '')
    .replace(/[−–]/g, '-')
    .replace(/^'(.*?)'?$/, '$1')
    .trim();
  const [, lead, groups, groupMark, decimalMark, decimals = ''] = GROUPED.exec(text) ?? [];
  const doubtful = groups?.length === 4 && !decimalMark && '.,'.includes(groupMark);
  if (groups && !doubtful && groupMark !== decimalMark) {
    const mark = decimalMark?.charCodeAt(0) ?? { '.': COMMA, ',': POINT }[groupMark] ?? 0;
    return { value: Number(`${lead}${groups.replaceAll(groupMark, '')}.${decimals}`), mark, couldBeThousands: false };
  }
  const value = parseNumber(text);
  if (value === undefined) return undefined;
  return { value, mark: text.includes(',') ? COMMA : text.includes('.') ? POINT : 0, couldBeThousands: doubtful };
}
