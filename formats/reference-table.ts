// The table that comes with a reference antenna. MVG's .ref files have two layouts, with gain and efficiency in
// opposite orders, so a column is found by its name and never by its place.
import { FILE_LIMITS } from './limits.ts';
import { quoted, refusalAt } from './refusal.ts';
import { cellNumber, type Delimiter, splitCells } from './table/cells.ts';
import { FREQUENCIES } from './table/columns.ts';
import { readText } from './text.ts';

export type ReferenceQuantity = 'efficiency' | 'gain';

/** Total efficiency in dB or realised peak gain in dBi, by ascending frequency. */
export interface ReferenceTable {
  readonly frequenciesHz: readonly number[];
  readonly levelsDb: readonly number[];
}

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

const NAMES = {
  frequency: /freq|^\W*f(?:\b|_)|^\W*[kmg]?hz\W*$/i,
  efficiency: /(?<![a-z])(?:eff|eta(?![a-z]))|efficiency|η/i,
  gain: /gain|dbi/i,
};

/** Columns that such tables have, and that are of no use here. */
const UNUSED = /s\W?11|loss|swr|direct/i;
/** `3rd column=` or `column 3:`. */
const NUMBERED = /^.{0,12}col(?:umn)?\s*\d*\s*[=:]/i;
const ONLY_A_UNIT = /^\W*(?:[kmg]?hz|db[icd]*|lin(?:ear)?|)\W*$/i;

const uncommented = (line: string): string => line.replace(/^[\s"]*(?:[#!]+|%+\s|\/\/)\s*/, '');

function cellsOf(line: string, delimiter: Delimiter): string[] {
  // Between blanks, a unit in brackets or a per cent sign belongs to what stands before it.
  const text = delimiter === ' ' ? line.replace(/(?<=[^\s)\]])\s+(?=[([%])/g, '') : line;
  const cells = splitCells(text, delimiter);
  while (cells.at(-1) === '') cells.pop();
  return cells;
}

const numberIn = (cell: string): ReturnType<typeof cellNumber> => cellNumber(cell.replace(/\s*%$/, ''));

/** The delimiter that makes a row of numbers of this line. A comma comes last, as it may be the decimal mark. */
function delimiterOf(line: string): Delimiter | undefined {
  return ([';', '\t', '|', ' ', ','] as const).find((delimiter) => {
    const cells = cellsOf(line, delimiter);
    return cells.length >= 2 && cells.slice(0, 2).every(numberIn);
  });
}

/** Each column's name with its unit: from a line that has them all, or from a line for each. */
function columnNames(header: readonly string[], width: number): string[] | undefined {
  const lines = header.map(uncommented).filter((line) => /[^\s,;|"]/.test(line));
  const split = (line: string): string[] | undefined =>
    (['|', ';', '\t', ',', ' '] as const)
      .map((delimiter) => cellsOf(line, delimiter))
      .concat([line.trim().split(/\s+(?![([]|(?:[kmg]?hz|dbi?|%)(?:\s|$))/i)])
      .find((cells) => cells.length === width);
  const named = (names: readonly string[] = []): boolean => {
    const frequency = names.findIndex((name) => NAMES.frequency.test(name));
    const isLevel = (name: string): boolean => NAMES.efficiency.test(name) || NAMES.gain.test(name);
    return frequency >= 0 && names.some((name, i) => i !== frequency && (isLevel(name) || width === 2));
  };
  const [above, last] = [2, 1].map((back) => split(lines.at(-back) ?? ''));
  if (above && last?.every((cell) => ONLY_A_UNIT.test(cell)) && named(above))
    return above.map((name, i) => `${name} ${last[i]}`);
  if (named(last) && !NUMBERED.test(lines.at(-1) ?? '')) return last;
  const listed = lines.slice(-width);
  // Remarks such as "Frequency: 600 to 800 MHz" name no column.
  const isName = (line: string): boolean =>
    NUMBERED.test(line) || (!/[:=]/.test(line) && [...Object.values(NAMES), UNUSED].some((name) => name.test(line)));
  const names = listed.map((line) => line.replace(NUMBERED, ''));
  return listed.length === width && listed.every(isName) && named(names) ? names : undefined;
}

/** The column of a quantity. Where there are two, as of radiation and total efficiency, the total or realised one. */
function columnOf(path: string, names: readonly string[], quantity: ReferenceQuantity): number {
  const other = NAMES[quantity === 'gain' ? 'efficiency' : 'gain'];
  const levels = [...names.keys()].filter((i) => !NAMES.frequency.test(names[i]));
  const bare = names.length === 2 && !other.test(names[levels[0]]) && !UNUSED.test(names[levels[0]]);
  const all = bare
    ? levels
    : levels.filter((i) => NAMES[quantity].test(names[i]) && !/uncert|error|±|direct/i.test(names[i]));
  const [found, second] =
    [all.filter((i) => /total|reali[sz]ed/i.test(names[i])), all].find((some) => some.length > 0) ?? [];
  const shown = (i: number): string => quoted(names[i]);
  if (found === undefined || /unknown/i.test(names[found])) {
    throw refusalAt(
      path,
      undefined,
      `it gives no ${quantity}: its columns are ${[...names.keys()].map(shown).join(', ')}`,
    );
  }
  // The same quantity may stand in dB and in per cent.
  if (second !== undefined && /%|percent/i.test(names[found]) === /%|percent/i.test(names[second])) {
    throw refusalAt(
      path,
      undefined,
      `the columns ${shown(found)} and ${shown(second)} both give the ${quantity}: keep one`,
    );
  }
  return found;
}

function rowsOf(path: string, lines: readonly string[], first: number): Row[] {
  const delimiter = delimiterOf(lines[first]) ?? ',';
  const rows = lines.flatMap((text, i) =>
    i >= first && /[^\s,;|"\p{Cc}]/u.test(text) && uncommented(text) === text
      ? [{ line: i + 1, cells: cellsOf(text, delimiter) }]
      : [],
  );
  const odd = rows.find(({ cells }) => cells.length !== rows[0].cells.length);
  if (odd)
    throw refusalAt(path, odd.line, `the row has ${odd.cells.length} cells, and the first has ${rows[0].cells.length}`);
  return rows;
}

/** A frequency column without a unit is in Hz, unless it is too small to be. */
function frequencyScale(path: string, name: string, lowest: number): number {
  const unit = /([kmg]?hz)/i.exec(name)?.[1].toLowerCase();
  if (unit) return FREQUENCIES[unit];
  if (lowest >= 1e6) return 1;
  throw refusalAt(
    path,
    undefined,
    `its frequencies start at ${lowest} and have no unit: name their column frequency_mhz or frequency_ghz`,
  );
}

/** Reads an MVG .ref file, or any table of text with a frequency and the wanted quantity. */
export function readReferenceTable(path: string, quantity: ReferenceQuantity): ReferenceTable {
  const lines = readText(path, FILE_LIMITS.documentBytes).split('\n');
  const first = lines.findIndex((line) => line.length < 2 ** 12 && delimiterOf(line));
  if (first < 0)
    throw refusalAt(path, undefined, `it has no rows of numbers: a frequency and the ${quantity} are needed in each`);
  const rows = rowsOf(path, lines, first);
  const width = rows[0].cells.length;
  const header = lines.slice(0, first).map((line) => line.slice(0, 2 ** 12));
  const stated = columnNames(header, width);
  if (!stated && (width > 2 || header.some((line) => /[a-z]/i.test(line) && uncommented(line) === line))) {
    throw refusalAt(
      path,
      first + 1,
      `no line above names these ${width} columns: add one, such as frequency_mhz,${quantity}_db`,
    );
  }
  const names = stated ?? ['frequency', quantity];
  const [across, column] = [names.findIndex((name) => NAMES.frequency.test(name)), columnOf(path, names, quantity)];
  const numberAt = ({ line, cells }: Row, index: number): number => {
    const number = numberIn(cells[index]);
    if (!number) throw refusalAt(path, line, `${quoted(cells[index])} under ${quoted(names[index])} is not a number`);
    return number.value;
  };
  const scale = frequencyScale(path, names[across], numberAt(rows[0], across));
  const points = rows.map((row) => {
    const [frequency, level] = [numberAt(row, across), numberAt(row, column)];
    const percent = row.cells[column].endsWith('%') || /%|per_?\s?cent|pct/i.test(names[column]);
    const whole = percent ? 100 : /(?<![a-z])(?:lin|linear|ratio)(?![a-z])/i.test(names[column]) ? 1 : undefined;
    if (!(frequency > 0)) throw refusalAt(path, row.line, 'the frequency must be above zero');
    if (whole && !(level > 0))
      throw refusalAt(path, row.line, `the ${quantity} must be above zero, as it is not in dB`);
    const overDipole = /dbd/i.test(names[column]) ? 2.15 : 0;
    const levelDb = whole ? 10 * Math.log10(level / whole) : level + overDipole;
    return { line: row.line, frequencyHz: Number((frequency * scale).toPrecision(15)), levelDb };
  });
  points.sort((a, b) => a.frequencyHz - b.frequencyHz);
  const twice = points.find(
    (point, i) => point.frequencyHz === points[i - 1]?.frequencyHz && point.levelDb !== points[i - 1].levelDb,
  );
  if (twice) throw refusalAt(path, twice.line, `this frequency has another ${quantity} on an earlier line`);
  return { frequenciesHz: points.map((point) => point.frequencyHz), levelsDb: points.map((point) => point.levelDb) };
}
